; A Unix shell for `recognize --method consistency`: 22 commands, and 249 goals with variables.
; A command that senses makes a knowledge fluent true, such as (knows-size ?f).
(define (domain unix)
  (:requirements :adl)
  (:types directory file word printer machine user)
  (:predicates
    (cwd ?d - directory) (in ?f - file ?d - directory) (source ?f - file) (idle ?p - printer)
    (compressed ?f - file) (public ?f - file) (backed-up ?f - file) (typeset ?f - file)
    (printed ?f - file) (cleared ?p - printer) (mailed ?u - user) (stopped ?m - machine)
    (knows-cwd) (knows-place ?f - file) (knows-contains ?f - file ?w - word)
    (knows-length ?f - file) (knows-size ?f - file) (knows-kind ?f - file) (knows-owner ?f - file)
    (knows-age ?f - file) (knows-queue ?p - printer) (knows-load ?m - machine)
    (knows-users ?m - machine) (knows-jobs ?m - machine) (knows-address ?u - user))
  (:action cd
    :parameters (?d - directory)
    :precondition (not (cwd ?d))
    :effect (and (forall (?other - directory) (not (cwd ?other))) (cwd ?d)))
  (:action pwd
    :effect (knows-cwd))
  (:action ls
    :parameters (?d - directory)
    :precondition (cwd ?d)
    :effect (forall (?f - file) (when (in ?f ?d) (knows-place ?f))))
  (:action grep
    :parameters (?w - word ?f - file)
    :precondition (and (not (compressed ?f))
                       (exists (?d - directory) (and (cwd ?d) (in ?f ?d))))
    :effect (knows-contains ?f ?w))
  (:action wc
    :parameters (?f - file)
    :precondition (exists (?d - directory) (and (cwd ?d) (in ?f ?d)))
    :effect (knows-length ?f))
  (:action du
    :parameters (?f - file)
    :precondition (exists (?d - directory) (and (cwd ?d) (in ?f ?d)))
    :effect (knows-size ?f))
  (:action file
    :parameters (?f - file)
    :precondition (exists (?d - directory) (and (cwd ?d) (in ?f ?d)))
    :effect (knows-kind ?f))
  (:action stat
    :parameters (?f - file)
    :precondition (exists (?d - directory) (and (cwd ?d) (in ?f ?d)))
    :effect (and (knows-owner ?f) (knows-age ?f)))
  (:action compress
    :parameters (?f - file)
    :precondition (and (knows-size ?f) (not (compressed ?f)))
    :effect (compressed ?f))
  (:action uncompress
    :parameters (?f - file)
    :precondition (and (compressed ?f)
                       (exists (?d - directory) (and (cwd ?d) (in ?f ?d))))
    :effect (not (compressed ?f)))
  (:action chmod
    :parameters (?f - file)
    :precondition (knows-owner ?f)
    :effect (public ?f))
  (:action cp
    :parameters (?f - file)
    :precondition (exists (?d - directory) (and (cwd ?d) (in ?f ?d)))
    :effect (backed-up ?f))
  (:action latex
    :parameters (?f - file)
    :precondition (and (source ?f)
                       (exists (?d - directory) (and (cwd ?d) (in ?f ?d))))
    :effect (typeset ?f))
  (:action lpq
    :parameters (?p - printer)
    :effect (knows-queue ?p))
  (:action lpr
    :parameters (?f - file ?p - printer)
    :precondition (and (typeset ?f) (knows-queue ?p))
    :effect (printed ?f))
  (:action lprm
    :parameters (?p - printer)
    :precondition (knows-queue ?p)
    :effect (cleared ?p))
  (:action rup
    :parameters (?m - machine)
    :effect (knows-load ?m))
  (:action who
    :parameters (?m - machine)
    :effect (knows-users ?m))
  (:action finger
    :parameters (?u - user)
    :effect (knows-address ?u))
  (:action mail
    :parameters (?u - user)
    :precondition (knows-address ?u)
    :effect (mailed ?u))
  (:action ps
    :parameters (?m - machine)
    :effect (knows-jobs ?m))
  (:action kill
    :parameters (?m - machine)
    :precondition (knows-jobs ?m)
    :effect (stopped ?m)))
