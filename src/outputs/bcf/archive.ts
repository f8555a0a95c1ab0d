import { setImmediate } from 'node:timers/promises';
import { Zip, ZipDeflate } from 'fflate';
import { UserError } from '../../common/errors.js';
import { xmlDocument } from '../xml.js';
import { guidOf, ifcGuid } from './guid.js';
import type { Topic } from './topics.js';
import { viewpointFile } from './viewpoint.js';

type Entry = readonly [name: string, content: string];

// A zip file without the 64-bit extension holds no more.
const MAX_ENTRIES = 65_535;

/** A BCF 2.1 file. Other work goes on between the entries. */
export async function writeArchive(topics: readonly Topic[]): Promise<Uint8Array> {
  if (topics.reduce((sum, { views }) => sum + 1 + views.length, 1) > MAX_ENTRIES) {
    const message = `${topics.length} topics are too many for one BCF file. Export fewer models or elements.`;
    throw new UserError('TOO_MANY_TOPICS', message);
  }
  const chunks: Uint8Array[] = [];
  const zip = new Zip((error, chunk) => {
    if (error) throw error;
    chunks.push(chunk);
  });
  for (const [name, content] of entriesOf(topics)) {
    const file = new ZipDeflate(name);
    zip.add(file);
    file.push(Buffer.from(content), true);
    await setImmediate();
  }
  zip.end();
  return Buffer.concat(chunks);
}

function* entriesOf(topics: readonly Topic[]): Iterable<Entry> {
  const created = new Date().toISOString().replace(/\.\d+/, '');
  yield ['bcf.version', xmlDocument({ Version: { '@VersionId': '2.1', DetailedVersion: '2.1' } })];
  for (const [index, topic] of topics.entries()) {
    const viewpoints = topic.views.map((view, number) => ({
      view,
      guid: guidOf(topic.guid, number),
      // Older tools look for this name alone.
      file: number === 0 ? 'viewpoint.bcfv' : `viewpoint-${number + 1}.bcfv`,
    }));
    const markup = {
      Header: { File: { '@IfcProject': ifcGuid(topic.projectGlobalId), Filename: topic.fileName } },
      Topic: {
        '@Guid': topic.guid,
        '@TopicType': 'Issue',
        '@TopicStatus': 'Open',
        Title: topic.title,
        Priority: topic.priority,
        Index: index + 1,
        Labels: topic.labels,
        CreationDate: created,
        CreationAuthor: 'ifc-graphql',
        Description: topic.description,
      },
      Viewpoints: viewpoints.map(({ guid, file }) => ({ '@Guid': guid, Viewpoint: file })),
    };
    yield [`${topic.guid}/markup.bcf`, xmlDocument({ Markup: markup })];
    for (const { view, guid, file } of viewpoints) {
      yield [`${topic.guid}/${file}`, viewpointFile(guid, view)];
    }
  }
}
