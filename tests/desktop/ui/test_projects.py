import pytest
from PySide6.QtWidgets import QPushButton

from ganttry.resources import EXAMPLES, FOLDER


def solved(planner, example):
    planner.window.files.open(FOLDER / "examples" / example)
    planner.settle()
    planner.solve()
    return planner


@pytest.mark.parametrize(
    ("example", "name", "row"),
    [
        ("software-release", "Release / Test plan", "Test plan"),
        ("plant-shutdown", "Shutdown / Scaffold", "Scaffold"),
        ("batch-plant", "Resin 2 / Batch", "Resin"),
    ],
)
def test_an_activity_is_dragged_in_its_row_and_the_project_stays_valid(planner, example, name, row):
    start = solved(planner, example).bar(name).start
    assert len({bar.group for bar in planner.canvas.placed.bars}) > 1
    planner.drag(name, row, start + 10)
    assert planner.place(name) == (row, start + 10)
    assert planner.plan.study.valid


def test_every_example_is_on_the_first_screen_of_a_small_display(planner):
    window = planner.window
    cards = {card.accessibleName(): card for card in window.findChildren(QPushButton)}
    assert window.height() <= 730
    for card in (cards[example.title] for example in EXAMPLES):
        assert card.visibleRegion().boundingRect() == card.rect()
