"""What a regulation asks of audio recordings."""

from decimal import Decimal
from typing import Annotated, Literal

from pydantic import Field

from radiojudge.rules.base import Moment, OneOrMany, Positive, ResultCondition, Rule, Text

AudioFormat = Literal["mp3", "aac", "wma", "wav"]
Percent = Annotated[Decimal, Field(gt=0, le=100)]


class Owed(Rule):
    """Who must hand in a recording: all that is given must hold."""

    title: Text
    when: ResultCondition = "true"
    tables: Annotated[list[str], OneOrMany] = []
    places: Annotated[list[Positive], OneOrMany] = [1, 2, 3]
    # Earns this sport rank or a higher one.
    rank: Literal["МСМК", "МС", "КМС"] | None = None


class RecordingSanction(Rule):
    title: Text
    percent: Percent


class Recordings(Rule):
    owed: Annotated[list[Owed], OneOrMany] = []
    formats: Annotated[list[AudioFormat], OneOrMany, Field(min_length=1)] = ["mp3", "aac", "wma", "wav"]
    channels: Literal["any", "stereo", "one_per_radio"] = "any"
    numbered_parts: bool = False
    least_part_minutes: Positive | None = None
    megabytes_per_tour: Positive | None = None
    deadline: Moment | None = None
    sample: Positive = 50
    missing_percent: Percent | None = None
    poor: RecordingSanction | None = None
    absent: RecordingSanction | None = None
