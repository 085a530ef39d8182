import pytest

import wallwright
from building import SCHEMAS, Building
from converting import schema_errors, statements
from wallwright.editing.journal import Journal
from wallwright.editing.proof import Edit, apply_proved
from wallwright.editing.states import Announced
from wallwright.elements.survey import Survey
from wallwright.settings import Settings


@pytest.mark.parametrize("schema", SCHEMAS)
def test_a_journal_undoes_and_redoes_a_conversion(schema):
    b = Building(schema)
    b.opening(b.wall(), filling="IfcDoor")
    before = statements(b.ifc)
    with Journal(b.ifc) as journal:
        wallwright.convert(b.ifc, "elemented")
    after = statements(b.ifc)
    assert after != before
    journal.revert()
    assert statements(b.ifc) == before
    journal.revert()
    assert statements(b.ifc) == after


def test_ifcopenshells_own_undo_sees_a_conversion():
    b = Building()
    b.wall()
    before = statements(b.ifc)
    b.ifc.begin_transaction()
    wallwright.convert(b.ifc, "elemented")
    b.ifc.end_transaction()
    after = statements(b.ifc)
    b.ifc.undo()
    assert statements(b.ifc) == before
    b.ifc.redo()
    assert statements(b.ifc) == after


def test_a_refused_value_leaves_no_entity_behind():
    b = Building()
    before = statements(b.ifc)
    edit = Edit(lambda editor: editor.create("IfcCartesianPoint", "north"), [], Announced())
    apply_proved(Survey(b.ifc, Settings()), [edit])
    assert isinstance(edit.failure, TypeError | ValueError | RuntimeError)
    assert statements(b.ifc) == before


def test_deleting_takes_what_only_it_used_and_nothing_else():
    b = Building()
    kept = b.wall()
    before = statements(b.ifc)
    doomed = b.wall(material=None)
    relationship = kept.HasAssociations[0]
    relationship.RelatedObjects = [kept, doomed]
    b.add_properties(doomed, "Own", Colour="Red")
    apply_proved(Survey(b.ifc, Settings()), [Edit(lambda editor: editor.delete(doomed), [], Announced())])
    assert statements(b.ifc) == before
    assert not schema_errors(b.ifc)
