"""Operators, under names that nobody has."""

from random import Random
from typing import NamedTuple

SURNAMES = ("Тестов", "Примеров", "Образцов", "Макетов", "Шаблонов", "Выдумкин")
RANKS = ("б/р", "3", "2", "1", "КМС", "МС")


class Operator(NamedTuple):
    # Surname, name and patronymic; a foreigner gives only a call.
    names: tuple[str, ...]
    call: str
    born: int | None = None
    rank: str = ""
    woman: bool = False
    coach: bool = False


def invent_operators(call: str, count: int, russian: bool, women: bool, year: int, rng: Random) -> tuple[Operator, ...]:
    home_call = call.split("/")[0]
    calls = [home_call, *(home_call + letter for letter in "XYZ")]
    if not russian:
        return tuple(Operator((), calls[index], woman=women) for index in range(count))
    ages = (14, 18) if rng.random() < 0.1 else (20, 80)
    team = [
        _russian(calls[index], women or (index > 0 and rng.random() < 0.1), year, ages, rng) for index in range(count)
    ]
    if rng.random() < (0.5 if ages[0] < 20 else 0.03):
        team.append(_russian(calls[-1], rng.random() < 0.2, year, (40, 70), rng)._replace(coach=True))
    return tuple(team)


def _russian(call: str, woman: bool, year: int, ages: tuple[int, int], rng: Random) -> Operator:
    surname = rng.choice(SURNAMES)
    names = (surname + "а", "Проба", "Тестовна") if woman else (surname, "Тест", "Тестович")
    return Operator(names, call, year - rng.randint(*ages), rng.choice(RANKS), woman)


def full_name(operator: Operator) -> str:
    return " ".join(operator.names) or "Test Placeholder"
