import { join } from 'node:path';
import ts from 'typescript';
import { input, mapTexts, type Answer, type Cases, type Target } from './case.js';
import { cli } from './cli.js';
import { graphql } from './graphql.js';
import { bcf, odata, tables } from './http.js';

const library: Cases = {
  // Read from the source, as types leave no trace at run time.
  async exports({ root }) {
    const path = join(root, 'src/index.ts');
    const program = ts.createProgram([path], { noLib: true, noResolve: true, types: [] });
    const checker = program.getTypeChecker();
    const module = checker.getSymbolAtLocation(program.getSourceFile(path)!)!;
    return { exports: checker.getExportsOfModule(module).map(({ name }) => name) };
  },
};

/** A case's full name is `group/name`. */
export const GROUPS: Record<string, Cases> = { graphql, tables, odata, bcf, cli, library };

/** The answer, without what depends on where it was asked. */
export async function ask(question: Cases[string], target: Target): Promise<Answer> {
  return mapTexts(await question(target), (text) =>
    text.replaceAll(target.url, '<server>/').replaceAll(input(), '<inputs>'),
  );
}
