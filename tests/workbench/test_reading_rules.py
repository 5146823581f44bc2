import pytest

from grd_asp.asp.objectives import aims_of, unread
from grd_asp.model.text import Text

WCD = "#minimize { B - A @ 3, B : ambiguous(B), level(A, B), not own_objective }."


@pytest.mark.parametrize(
    ("rules", "aims"),
    [
        ("own_objective.", (False, False)),
        ("{ a; tolerated_wcd(2) : a }.", (False, False)),
        ("#external own_objective. [true]", (False, False)),
        ('note("tolerated_wcd"). not_own_objective. { a : tolerated_wcd(_) }.', (True, True)),
        (WCD, (True, True)),
        ("#program later. :~ removed(A). [1@9, A]", (True, True)),
    ],
)
def test_only_a_rule_that_derives_a_switch_sets_the_wcd_aside(rules, aims):
    assert aims_of(None, [Text("rules.lp", rules)]) == aims


def test_a_word_in_a_string_or_a_term_is_no_predicate():
    text = Text("rules.lp", 'a("one", two). :- three(_; _, _). #defined four/1.')
    assert unread([text], ["one", "two", "three", "four"]) == ["one", "two", "four"]
