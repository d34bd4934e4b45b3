// CodeMirror, with the colours and the marks that mlite's own parser gives.

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { lintGutter, lintKeymap, setDiagnostics, type Diagnostic } from "@codemirror/lint";
import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView, keymap, lineNumbers, type DecorationSet } from "@codemirror/view";
import type { Span } from "mlite";
import type { Problem } from "./messages.js";

const recolour = StateEffect.define<DecorationSet>();

/** Until the parser has seen an edit, the old colours move with the text. */
const colours = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (old, { effects, changes }) => effects.find((effect) => effect.is(recolour))?.value ?? old.map(changes),
  provide: (field) => EditorView.decorations.from(field),
});

export class Editor {
  readonly #view: EditorView;

  constructor(parent: HTMLElement, onChange: () => void) {
    // Tab is left alone, so that it moves the focus on; and the page has Ctrl-Enter.
    const keys = [...defaultKeymap.filter(({ key }) => key !== "Mod-Enter"), ...historyKeymap, ...lintKeymap];
    const extensions = [
      lintGutter(),
      lineNumbers(),
      history(),
      colours,
      keymap.of(keys),
      EditorView.contentAttributes.of({ "aria-label": "Program" }),
      EditorView.updateListener.of(({ docChanged }) => {
        if (docChanged) {
          onChange();
        }
      }),
    ];
    this.#view = new EditorView({ parent, extensions });
  }

  get text(): string {
    return this.#view.state.doc.toString();
  }

  set text(insert: string) {
    this.mark([]);
    const changes = { from: 0, to: this.#view.state.doc.length, insert };
    this.#view.dispatch({ changes, selection: { anchor: 0 }, scrollIntoView: true });
  }

  colour(spans: Span[]): void {
    const ranges = spans.map(({ from, to, role }) => Decoration.mark({ class: `role-${role}` }).range(from, to));
    this.#view.dispatch({ effects: recolour.of(Decoration.set(ranges)) });
  }

  mark(problems: Problem[]): void {
    const { state } = this.#view;
    const diagnostics = problems.map(({ line, column, width, message, isWarning }): Diagnostic => {
      const { from, text } = state.doc.line(Math.min(line, state.doc.lines));
      const offset = (characters: number) => from + Array.from(text).slice(0, characters).join("").length;
      const severity = isWarning ? "warning" : "error";
      return { from: offset(column - 1), to: offset(column - 1 + width), severity, message };
    });
    this.#view.dispatch(setDiagnostics(state, diagnostics));
  }
}
