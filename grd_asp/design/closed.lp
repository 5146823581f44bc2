% Which actions does a design close? A user's rules may close more than the removals and blocks do.
% This is added to their program, so that those actions are part of the design that is reported.

#defined closed/1.
#show closed_by_design(Action) : closed(Action).
