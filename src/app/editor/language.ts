// Teaches Monaco the problem language: colours, completion, hover help, quick fixes and the folded heading.
import { headingLength } from '../gallery/heading.ts';
import { useStore, type Theme } from '../store.ts';
import { PALETTES } from '../theme.ts';
import { LANGUAGE, placedDiagnostics, rangeOf } from './model.ts';
import { editor, languages, Range } from './monaco.ts';
import { colouring, helpFor, wordsAfter, type WordKind } from './words.ts';

const { CompletionItemKind } = languages;

const ICONS: Record<WordKind, languages.CompletionItemKind> = {
  keyword: CompletionItemKind.Keyword,
  function: CompletionItemKind.Function,
  constant: CompletionItemKind.Constant,
  setting: CompletionItemKind.Property,
  value: CompletionItemKind.EnumMember,
  name: CompletionItemKind.Variable,
};

const TOKEN_COLOURS: Record<Theme, Record<string, string>> = {
  light: { keyword: '#0b5f96', function: '#6b3fa0', number: '#a34700', comment: '#5c6877' },
  dark: { keyword: '#6cc0f0', function: '#c5b3f0', number: '#f5a86b', comment: '#9ca9b8' },
};

function defineTheme(theme: Theme): void {
  const { ink, muted, paper } = PALETTES[theme];
  const brackets = [1, 2, 3, 4, 5, 6].map((depth) => [`editorBracketHighlight.foreground${depth}`, ink]);
  editor.defineTheme(`twopoint-${theme}`, {
    base: theme === 'dark' ? 'vs-dark' : 'vs',
    inherit: true,
    rules: Object.entries({ '': ink, ...TOKEN_COLOURS[theme] }).map(([token, foreground]) => ({ token, foreground })),
    colors: {
      'editor.background': paper,
      'editor.foreground': ink,
      'editorLineNumber.foreground': muted,
      'editorLineNumber.activeForeground': ink,
      focusBorder: '#00000000',
      ...Object.fromEntries(brackets),
    },
  });
}

/** A line's colours depend on no other line. */
const STATELESS: languages.IState = { clone: () => STATELESS, equals: () => true };

/** The word at a position, its range, and what stands before it in its line. */
function wordAt(
  model: editor.ITextModel,
  line: number,
  found: editor.IWordAtPosition,
): { range: Range; start: string } {
  return {
    range: new Range(line, found.startColumn, line, found.endColumn),
    start: model.getLineContent(line).slice(0, found.startColumn - 1),
  };
}

const completion: languages.CompletionItemProvider = {
  triggerCharacters: [' '],
  provideCompletionItems(model, position, { triggerCharacter }) {
    const { range, start } = wordAt(model, position.lineNumber, model.getWordUntilPosition(position));
    const words = wordsAfter(start, useStore.getState().outline);
    // A space opens the list only in a `set` line, where the choices are few.
    const offered = triggerCharacter
      ? words.filter(({ kind }) => kind === 'setting' || (kind === 'value' && words.length > 1))
      : words;
    return {
      suggestions: offered.map(({ name, kind, example, help }) => ({
        label: { label: name, description: help },
        kind: ICONS[kind],
        detail: example,
        documentation: help,
        insertText: name,
        sortText: `${kind === 'name' ? 0 : 1}${name}`,
        range,
      })),
    };
  },
};

const hover: languages.HoverProvider = {
  provideHover(model, position) {
    const found = model.getWordAtPosition(position);
    if (!found) return undefined;
    const { range, start } = wordAt(model, position.lineNumber, found);
    const word = helpFor(found.word, start, useStore.getState().outline);
    const escaped = word?.help.replace(/[^\p{L}\d\s]/gu, (sign) => `&#${sign.codePointAt(0)};`);
    return word && { range, contents: [{ value: `\`${word.example}\`` }, { value: escaped ?? '' }] };
  },
};

const quickFixes: languages.CodeActionProvider = {
  provideCodeActions(model, range) {
    const state = useStore.getState();
    const current = state.outline?.text === state.text ? placedDiagnostics(state) : [];
    const here = current.filter(({ line, endLine }) => line <= range.endLineNumber && endLine >= range.startLineNumber);
    const actions = here
      .flatMap(({ fixes = [] }) => fixes)
      .map(({ title, span, replacement }) => ({
        title,
        kind: 'quickfix',
        edit: {
          edits: [
            {
              resource: model.uri,
              versionId: model.getVersionId(),
              textEdit: { range: rangeOf(span), text: replacement },
            },
          ],
        },
      }));
    return { actions, dispose: () => undefined };
  },
};

export function registerLanguage(): void {
  defineTheme('light');
  defineTheme('dark');
  languages.register({ id: LANGUAGE });
  languages.setLanguageConfiguration(LANGUAGE, {
    comments: { lineComment: '#' },
    brackets: [
      ['(', ')'],
      ['[', ']'],
    ],
    // An interval may open with one kind of bracket and close with the other.
    autoClosingPairs: [],
    colorizedBracketPairs: [],
    // A hyphen belongs to a word only in the value of a setting, such as higher-order.
    wordPattern: /(?<=\bset\s+\w+\s*=\s*)[a-z][a-z-]*|[\p{L}_][\p{L}\d_]*/u,
  });
  languages.setTokensProvider(LANGUAGE, {
    getInitialState: () => STATELESS,
    tokenize: (line) => ({ tokens: colouring(line), endState: STATELESS }),
  });
  languages.registerCompletionItemProvider(LANGUAGE, completion);
  languages.registerHoverProvider(LANGUAGE, hover);
  languages.registerCodeActionProvider(LANGUAGE, quickFixes);
  languages.registerFoldingRangeProvider(LANGUAGE, {
    provideFoldingRanges: (model) =>
      [{ start: 1, end: headingLength(model.getLinesContent()) }].filter(({ end }) => end > 1),
  });
}
