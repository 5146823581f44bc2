% What is the design of an answer set? This is added to a program with a user's rules. They may close
% more actions than the changes and the blocks do, and may show terms that look like a design.

#defined closed/1.  #defined wcd/1.  #defined removed/1.  #defined sensor/1.  #defined chosen/1.
#defined change_made/1.

#show _design(closed(Action))      : closed(Action).
#show _design(wcd(Cost))           : wcd(Cost).
#show _design(removed(Action))     : removed(Action).
#show _design(sensor(Action))      : sensor(Action).
#show _design(change_made(Change)) : change_made(Change).
#show _design(chosen(Block))       : chosen(Block).
