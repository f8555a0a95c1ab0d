// A bare Yoga server that resolves the benchmark's page from plain objects in memory.
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { createSchema, createYoga } from 'graphql-yoga';

const { elements } = JSON.parse(readFileSync(process.argv[2], 'utf8'));
const typeDefs = `
  input Filter { failing: String }
  type Query { elements(where: Filter, first: Int, after: String): Page }
  type Page { totalCount: Int, nodes: [Element] }
  type Element { globalId: String, name: String, ifcType: String, storey: Element, conformsTo(template: String): Conformance }
  type Conformance { reason: String, violations: [Violation] }
  type Violation { message: String, line: Int }
`;
const schema = createSchema({ typeDefs, resolvers: { Query: { elements: () => elements } } });
const server = createServer(createYoga({ schema })).listen(0, '127.0.0.1', () => {
  console.log(`http://127.0.0.1:${server.address().port}/graphql`);
});
