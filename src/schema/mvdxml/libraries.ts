import { withSubTemplates } from '../../engine/mvdxml/concept-template.js';
import { withNestedViews } from '../../engine/mvdxml/model-view.js';
import type { LibraryNode } from '../../service/drafts.js';
import type { LibraryProblem } from '../../store/live-libraries.js';
import { builder } from '../builder.js';
import { TemplateRef } from '../refs.js';
import { MvdDiagnosticRef } from './diagnostics.js';
import { ModelViewRef } from './views.js';

/** A file that has never been readable has a name and an error only. */
interface Listed {
  readonly name: string;
  readonly content?: LibraryNode;
  readonly problem?: LibraryProblem;
}

const LibraryRef = builder.objectRef<Listed>('TemplateLibrary').implement({
  description: 'The templates and model views of one mvdXML file, or the built-in ones.',
  fields: (t) => ({
    name: t.exposeString('name', {
      description: 'What stands before the colon in `library:name`.',
    }),
    error: t.string({
      nullable: true,
      description:
        'Why the file cannot be read; null if it can. Its last good content still answers.',
      resolve: ({ problem }) => problem?.message,
    }),
    templates: t.field({
      type: [TemplateRef],
      description: 'Its templates, sub-templates included.',
      resolve: ({ content }) =>
        withSubTemplates(content?.library.templates ?? []).map(
          (each) => each.documentedForm ?? each,
        ),
    }),
    modelViews: t.field({
      type: [ModelViewRef],
      description: 'Its model views, nested ones included.',
      resolve: ({ content }) => withNestedViews(content?.library.views ?? []),
    }),
    diagnostics: t.field({
      type: [MvdDiagnosticRef],
      description: 'All the problems in its templates and views, in file order.',
      resolve: ({ content }) => content?.catalog.libraryDiagnostics(content.library) ?? [],
    }),
  }),
});

builder.queryFields((t) => ({
  libraries: t.field({
    type: [LibraryRef],
    description: 'The built-in templates, then every file that `--templates` names.',
    resolve: (_root, _args, { catalog, libraryProblems }) => [
      ...catalog.libraries.map((library) => ({
        name: library.name,
        content: { library, catalog },
        problem: libraryProblems.find((each) => each.isServed && each.library === library.name),
      })),
      ...libraryProblems
        .filter((each) => !each.isServed)
        .map((problem) => ({ name: problem.library, problem })),
    ],
  }),
  draft: t.field({
    type: LibraryRef,
    description:
      'Reads mvdXML text as a library, to show its rules and its problems. Nothing is stored.',
    args: {
      text: t.arg.string({
        required: true,
        description: 'An mvdXML document, or a bare ConceptTemplate.',
      }),
    },
    resolve: (_root, { text }, context) => {
      const content = context.drafts.read(text);
      return { name: content.library.name, content };
    },
  }),
}));
