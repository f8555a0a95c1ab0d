// web-ifc's own getPropertySets, on the given record numbers. The load is not timed.
import { readFileSync } from 'node:fs';
import { IfcAPI } from 'web-ifc';

const api = new IfcAPI();
await api.Init();
const model = api.OpenModel(readFileSync(process.argv[2]));

const elements = [];
for (const expressId of process.argv.slice(3).map(Number)) {
  const started = performance.now();
  const sets = await api.properties.getPropertySets(model, expressId, true);
  const milliseconds = performance.now() - started;
  const texts = sets.flatMap((set) =>
    (set.HasProperties ?? [])
      .filter(({ NominalValue }) => /^IFC(LABEL|TEXT|IDENTIFIER)$/.test(NominalValue?.name))
      .map(({ Name, NominalValue }) => ({
        set: set.Name.value,
        name: Name.value,
        value: NominalValue.value,
      })),
  );
  elements.push({ expressId, milliseconds, texts });
}
console.log(JSON.stringify(elements));
