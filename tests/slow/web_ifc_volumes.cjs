// Prints, as JSON, the volume that web-ifc gives each element of a model, by step id.
const fs = require("node:fs");
const { IfcAPI } = require("web-ifc");

function volumeOf(api, model, placed) {
  const geometry = api.GetGeometry(model, placed.geometryExpressID);
  const vertices = api.GetVertexArray(geometry.GetVertexData(), geometry.GetVertexDataSize());
  const indices = api.GetIndexArray(geometry.GetIndexData(), geometry.GetIndexDataSize());
  const point = (n) => vertices.subarray(6 * indices[n], 6 * indices[n] + 3);
  let sum = 0;
  for (let n = 0; n < indices.length; n += 3) sum += determinant(point(n), point(n + 1), point(n + 2));
  const m = placed.flatTransformation;
  return Math.abs((sum / 6) * determinant(m.slice(0, 3), m.slice(4, 7), m.slice(8, 11)));
}

function determinant(a, b, c) {
  return (
    a[0] * (b[1] * c[2] - b[2] * c[1]) - a[1] * (b[0] * c[2] - b[2] * c[0]) + a[2] * (b[0] * c[1] - b[1] * c[0])
  );
}

async function main(path) {
  const api = new IfcAPI();
  await api.Init();
  const model = api.OpenModel(fs.readFileSync(path));
  const volumes = {};
  api.StreamAllMeshes(model, (mesh) => {
    volumes[mesh.expressID] = 0;
    for (let n = 0; n < mesh.geometries.size(); n++) {
      volumes[mesh.expressID] += volumeOf(api, model, mesh.geometries.get(n));
    }
  });
  console.log(JSON.stringify(volumes));
}

main(process.argv[2]);
