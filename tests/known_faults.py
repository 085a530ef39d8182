"""Every fault that the tests on real models are known to find, as {cause: {file: step ids}}.

A test passes only if it finds exactly these. A new fault fails it, and so does one that has gone.
"""

# Walls with a usage and a Body that are refused.
NOT_CONVERTED = {
    "The layers lie beside the body.": {
        "bimserver-testfiles/WallStandardCase-01A.ifc": {457, 459, 460, 461},
        "ifc-developer-tools/element-standard-case.ifc": {139, 188, 224, 260},
    },
    "One face of the body slants, and lies up to 2 mm outside the layers.": {
        "qto-buccaneer/test_building_001_abstractBIM.ifc": {1921, 4027, 4251},
    },
    "The body is 1.9 m thick, and its layers 0.33 m.": {
        "web-ifc/ISSUE_171_IfcSurfaceCurveSweptAreaSolid.ifc": {3371},
    },
    "A point of the placement has 7 coordinates.": {
        "ifccomparator/materialLayer1.ifc": {48},
        "ifccomparator/materialLayer2.ifc": {48},
    },
}

JUDGE_FAULTS_IN_PARTS = {
    "The judge's kernel fails to subtract the 59 solids of the openings from a 10 mm layer.": {
        "ifcopenshell-files/339--wall--missing-subtractions--augmented.ifc": {26},
    },
    "The judge's kernel fails to subtract openings from the original, which is curved.": {
        "ifcopenshell-files/487.ifc": {2022},
    },
}

JUDGE_FAULTS_IN_ROUND_TRIP = {
    "It comes back without a usage, as it went, so the judge takes it for a wall that was not converted.": {
        "ifcopenshell-files/796--wall--no-geometry.ifc": {29},
        "pythonforifc/PropertyRenamer02.ifc": {7291},
    },
}

SECOND_ENGINE_ERRS_ON_ROUND_TRIP = {
    "The original's faces do not all face outward. It gives 9.0 m³ for 25.8, and is right afterwards.": {
        "web-ifc/duplex.ifc": {5399},
    },
    "It cuts too much from the original. Afterwards it gives what the kernel gives both times.": {
        "pythonforifc/PropertyRenamer02.ifc": {2875, 3761},
    },
    "It gives 1.05 and then 1.12 m³ for the same extrusion and openings. The kernel gives 2.518 twice.": {
        "ifcopenshell-files/359--wall--wrong-geometry--augmented.ifc": {28},
    },
}

# Of the models that are framed, or converted through the command line. The judge gives only their number.
JUDGE_CANNOT_MEASURE = {
    "The kernel's mesh of the original is not closed.": {"web-ifc/duplex.ifc": {5399}},
}

NOT_TAKEN_OFF = {
    "Its IfcSurfaceCurveSweptAreaSolid gives no solid.": {
        "web-ifc/ISSUE_171_IfcSurfaceCurveSweptAreaSolid.ifc": {2837},
    },
    "Its faces do not enclose a solid.": {"xbim-essentials/SampleHouse4.ifc": {2327}},
}

KERNEL_VOLUME_DIFFERS = {
    "The kernel reads this file's millimetres as metres.": {
        "bimserver-testfiles/ifc4.ifc": {60, 87, 111, 134}
    },
    "The kernel distorts a scaled mapped item when it cuts an opening from it.": {
        "bsi-ifc/Wall_elemented_case.ifc": {133, 145},
        "bsi-ifc43-samples/wall-elemented-case.ifc": {133, 145},
        "ifcsamplefiles/Ifc4_WallElementedCase.ifc": {133, 145},
    },
    "The kernel counts twice where studs overlap.": {"freemvd/3196_Aalseth_Lane_02.ifc": {939}},
    "The kernel fails to subtract. Its meshes of the operands, subtracted one by one, give our volumes.": {
        "ifcopenshell-files/1948--wall--wrong-geometry.ifc": {349, 564, 762},
        "ifcopenshell-files/487.ifc": {2022},
        "ifcopenshell-files/796--wall--no-geometry.ifc": {29},
        "xbim-geometry/FailingSubtraction.ifc": {1378561},
    },
}

# Walls without a remark whose take-off is more than 3% from the volume that ifclite-geom gives.
SECOND_ENGINE_VOLUME_DIFFERS = {
    "It counts twice where studs overlap. They are boxes, and their union by arithmetic is our volume.": {
        "freemvd/3196_Aalseth_Lane_02.ifc": {939, 1360, 1687},
    },
    "It cuts too much. The kernel gives our volumes.": {
        "ifcopenshell-files/339--wall--missing-subtractions--augmented.ifc": {26},
        "ifcopenshell-files/359--wall--wrong-geometry--augmented.ifc": {28},
        "pythonforifc/PropertyRenamer02.ifc": {2875, 3761},
    },
    "The kernel's meshes of the Body and the openings, subtracted one by one, give our volumes.": {
        "ifcopenshell-files/487.ifc": {2022},
        "ifcopenshell-files/796--wall--no-geometry.ifc": {29},
    },
}

SLABS_THAT_FIT_BUT_ARE_REPORTED = {
    "Its LayerSetDirection is AXIS1.": {"ifc-developer-tools/element-standard-case.ifc": {488}},
}

JUDGE_FAULTS_IN_SLAB_ROUND_TRIP = {
    "This mesh comes back without a usage, as it went, so the judge takes it for one not converted.": {
        "ibpsa/FM_ARC_DigitalHub.ifczip": {40718, 52521, 77464, 89294},
        "pythonforifc/PropertyRenamer02.ifc": {4995},
        "web-ifc/ISSUE_171_IfcSurfaceCurveSweptAreaSolid.ifc": {2591},
        "xbim-essentials/SampleHouse4.ifc": {35959},
    },
}

KERNEL_VOLUME_OF_SLAB_DIFFERS = {
    "The kernel reads this file's millimetres as metres.": {"bimserver-testfiles/ifc4.ifc": {158, 173}},
    "Two of its three meshes are inside out. The kernel's volumes, without their signs, add up to ours.": {
        "web-ifc/ISSUE_171_IfcSurfaceCurveSweptAreaSolid.ifc": {2591},
    },
}

# Junctions by the lower step id of their two walls.
NOT_JOINED = {
    "The Bodies meet only at an edge: nothing fills the corner.": {
        "ifc-101/MAD_SCIENTIST_21.ifc": {4246, 11792}
    },
}

NEW_OVERLAPS_WHEN_JOINED = {
    "The overlap is the model's own, at a joint that is left. Other joints change which wall is the smaller, "
    "or take its share over 2%.": {"ifc-101/MAD_SCIENTIST_21.ifc": {1422, 2694, 37979}},
}

JOINED_PART_VOLUME_DIFFERS = {
    "Both engines count twice where studs overlap, as in the original.": {
        "freemvd/3196_Aalseth_Lane_02.ifc": {939, 1687}
    },
}

# These are whole files, each with IfcOpenShell's reason. wallwright opens them.
IFCOPENSHELL_CANNOT_OPEN = {
    "bimserver-testfiles/ifc4.ifc": "Unsupported schema: IFC4RC4",
    "bsi-ifc/Wall_elemented_case.ifc": "Unable to parse IFC SPF header",
    "ifclca/4x3.ifc": "Unsupported schema: IFC4X3",
    "xbim-essentials/ifc2x3_final_wall.ifc": "Unsupported schema: IFC2X3_FINAL",
}


def known_in(faults, name):
    """Return the step ids that a table above lists for one file."""
    return {step_id for files in faults.values() for step_id in files.get(name, ())}


def assert_known(found, faults, names=None):
    """Assert that `found`, which is {(file, step id): details}, has exactly the faults of a table above.

    `names` limits the table to the files that the test has looked at.
    """
    known = {
        (name, step_id): cause
        for cause, files in faults.items()
        for name, step_ids in files.items()
        if names is None or name in names
        for step_id in step_ids
    }
    new = [f"new: {key}: {details}" for key, details in found.items() if key not in known]
    gone = [f"gone: {key}: {cause}" for key, cause in known.items() if key not in found]
    assert not new + gone, "\n".join(["The faults differ from tests/known_faults.py.", *new, *gone])
