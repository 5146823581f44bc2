(define (problem workstation)
  (:domain unix)
  (:objects /home /papers /tmp - directory
            paper.tex paper.ps notes.txt old.log core - file
            motivating deadline - word  upstairs downstairs - printer
            alpha beta - machine  root guest - user)
  (:init (cwd /home) (in notes.txt /home) (in paper.tex /papers) (in paper.ps /papers)
         (in old.log /tmp) (in core /tmp) (source paper.tex) (compressed old.log) (idle downstairs))
  (:goal (and <HYPOTHESIS>)))
