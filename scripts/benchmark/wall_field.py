"""Write an IFC4 model of WALLS three-layer walls that share one storey, one type and one usage.

    wall_field.py WALLS OUT.ifc

Exporters do share relationships so widely. An edit that rewrites such a list once per wall
takes quadratic time, and this model shows it.
"""

import sys
import uuid
from pathlib import Path

import ifcopenshell.guid

HEAD = """ISO-10303-21;
HEADER;
FILE_DESCRIPTION(('ViewDefinition [DesignTransferView]'),'2;1');
FILE_NAME('wall_field.ifc','2026-01-01T00:00:00',(''),(''),'','wall_field.py','');
FILE_SCHEMA(('IFC4'));
ENDSEC;
DATA;
#1=IFCCARTESIANPOINT((0.,0.,0.));
#2=IFCAXIS2PLACEMENT3D(#1,$,$);
#3=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-05,#2,$);
#4=IFCGEOMETRICREPRESENTATIONSUBCONTEXT('Body','Model',*,*,*,*,#3,$,.MODEL_VIEW.,$);
#5=IFCGEOMETRICREPRESENTATIONSUBCONTEXT('Axis','Model',*,*,*,*,#3,$,.GRAPH_VIEW.,$);
#6=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);
#7=IFCUNITASSIGNMENT((#6));
#8=IFCPROJECT('{0}',$,'Wall field',$,$,$,$,(#3),#7);
#9=IFCLOCALPLACEMENT($,#2);
#10=IFCBUILDING('{1}',$,'Building',$,$,#9,$,$,$,$,$,$);
#11=IFCLOCALPLACEMENT(#9,#2);
#12=IFCBUILDINGSTOREY('{2}',$,'Ground floor',$,$,#11,$,$,$,0.);
#13=IFCRELAGGREGATES('{3}',$,$,$,#8,(#10));
#14=IFCRELAGGREGATES('{4}',$,$,$,#10,(#12));
#15=IFCMATERIAL('Brick',$,$);
#16=IFCMATERIAL('Mineral wool',$,$);
#17=IFCMATERIAL('Plaster',$,$);
#18=IFCMATERIALLAYER(#15,115.,$,$,$,$,$);
#19=IFCMATERIALLAYER(#16,160.,$,$,$,$,$);
#20=IFCMATERIALLAYER(#17,25.,$,$,$,$,$);
#21=IFCMATERIALLAYERSET((#18,#19,#20),'Outer wall',$);
#22=IFCMATERIALLAYERSETUSAGE(#21,.AXIS2.,.POSITIVE.,0.,$);
#23=IFCWALLTYPE('{5}',$,'Outer wall',$,$,$,$,$,$,.SOLIDWALL.);
#24=IFCRELASSOCIATESMATERIAL('{6}',$,$,$,(#23),#21);
#25=IFCDIRECTION((0.,0.,1.));"""

WALL = """#{0}=IFCCARTESIANPOINT(({x}.,{y}.,0.));
#{1}=IFCAXIS2PLACEMENT3D(#{0},$,$);
#{2}=IFCLOCALPLACEMENT(#11,#{1});
#{3}=IFCCARTESIANPOINT((0.,0.));
#{4}=IFCCARTESIANPOINT(({length}.,0.));
#{5}=IFCCARTESIANPOINT(({length}.,300.));
#{6}=IFCCARTESIANPOINT((300.,300.));
#{7}=IFCPOLYLINE((#{3},#{4}));
#{8}=IFCSHAPEREPRESENTATION(#5,'Axis','Curve2D',(#{7}));
#{9}=IFCPOLYLINE((#{3},#{4},#{5},#{6},#{3}));
#{10}=IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,#{9});
#{11}=IFCEXTRUDEDAREASOLID(#{10},#2,#25,2800.);
#{12}=IFCSHAPEREPRESENTATION(#4,'Body','SweptSolid',(#{11}));
#{13}=IFCPRODUCTDEFINITIONSHAPE($,$,(#{8},#{12}));
#{14}=IFCWALLSTANDARDCASE('{guid}',$,'Wall {number}',$,$,#{2},#{13},$,$);"""

TAIL = """#26=IFCRELCONTAINEDINSPATIALSTRUCTURE('{7}',$,$,$,({walls}),#12);
#27=IFCRELDEFINESBYTYPE('{8}',$,$,$,({walls}),#23);
#28=IFCRELASSOCIATESMATERIAL('{9}',$,$,$,({walls}),#22);
ENDSEC;
END-ISO-10303-21;"""


def global_id(number: int) -> str:
    return str(ifcopenshell.guid.compress(uuid.uuid5(uuid.NAMESPACE_OID, str(number)).hex))


def write(count: int, path: str) -> None:
    fixed = [global_id(-n) for n in range(1, 11)]
    walls = []
    with Path(path).open("w", encoding="ascii") as out:
        print(HEAD.format(*fixed), file=out)
        for n in range(count):
            ids = range(100 + 15 * n, 115 + 15 * n)
            place = {"x": n % 100 * 8000, "y": n // 100 * 3000, "length": 3000 + n % 4000}
            print(WALL.format(*ids, guid=global_id(n), number=n + 1, **place), file=out)
            walls.append(f"#{ids[-1]}")
        print(TAIL.format(*fixed, walls=",".join(walls)), file=out)


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    write(int(sys.argv[1]), sys.argv[2])
