"""Diagnosis, planning and abduction with logic programs.

    for answer in crprolog.solve("a :- not b. b :- not a."):
        print(answer.literals)

All reasoning happens in the `crprolog` command, which runs as a child process and is kept between calls.
"""

from ._agent import Agent, Cause, Reply
from ._answers import Answer, Answers
from ._command import command_path
from ._diagnoser import Diagnoser, Diagnosis, Ranking
from ._errors import Error, Message, ProgramError, ProgramWarning, Refused, Stopped, Timeout
from ._explaining import Explanation, Reason, Rule, explain
from ._functions import Functions
from ._job import Source
from ._literals import Literals, TruthValues
from ._policies import Policy, PolicyBranch, PolicyNode
from ._queries import Plan, ScheduledAction, Verdict, ask, plan
from ._reasoner import Reasoner
from ._solving import abduce, solve
from ._tables import Facts
from ._terms import Term, Value
from ._version import __version__

__all__ = [
    "Agent", "Answer", "Answers", "Cause", "Diagnoser", "Diagnosis", "Error", "Explanation", "Facts", "Functions",
    "Literals", "Message", "Plan", "Policy", "PolicyBranch", "PolicyNode", "ProgramError", "ProgramWarning", "Ranking",
    "Reason", "Reasoner", "Refused", "Reply", "Rule", "ScheduledAction", "Source", "Stopped", "Term", "Timeout",
    "TruthValues", "Value", "Verdict", "__version__", "abduce", "ask", "command_path", "explain", "plan", "solve",
]

# Tracebacks then name them as users do.
for _exception in (Error, ProgramError, ProgramWarning, Refused, Stopped, Timeout):
    _exception.__module__ = __name__
