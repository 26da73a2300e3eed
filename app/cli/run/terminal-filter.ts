// biome-ignore-all lint/suspicious/noControlCharactersInRegex: they are the subject of this file

/** One control, or one whole sequence as ECMA-48 delimits it. One that is still open matches up to the end. */
const CONTROL = new RegExp(
  [
    // A string (OSC, DCS, SOS, PM, APC, and screen's title). A new line ends one too, so that noise hides little.
    /(?:\x1b[\]PX^_k]|[\x90\x98\x9d-\x9f])[^\x07\n\x18\x1a\x1b\x9c]*/,
    /(?:\x1b\[|\x9b)[ -?]*[@-~]?/,
    /\x1b[ -/]*[0-~]?/,
    /[\0-\x1f\x7f-\x9f]/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "g",
);
const UNFINISHED = /^(?:(?:\x1b[\]PX^_k]|[\x90\x98\x9d-\x9f]).*|(?:\x1b\[|\x9b)[ -?]*|\x1b[ -/]*)$/s;
/** Longer than any sequence that is let through. */
const MAX_SEQUENCE = 128;

const COLOUR = /^\x1b\[[\d;:]*m$/;
const PLAIN_COLOUR = /^\x1b\[0*m$/;
const [HIDE_CURSOR, SHOW_CURSOR] = ["\x1b[?25l", "\x1b[?25h"];
/** Moving, saving and hiding the cursor, and erasing around it. ESC [ 3 J would erase the scrollback. */
const CURSOR =
  /^(?:[\b\t\n\v\f\r]|\x1b[78DEM]|\x1b\[(?:[\d;]*[A-H`adef]|[su]|\?25[hl]|[012]?[JK]|\d*[@PX]))$/;

/** Lets a guest's text, colours and cursor movement through to a terminal, and nothing else that it would obey. */
export class TerminalFilter {
  /** What is not UTF-8 becomes U+FFFD, so that no lone byte is taken for a control. */
  private readonly decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  private held = "";
  private isColoured = false;
  private isCursorHidden = false;

  pass(bytes: Uint8Array): string {
    const text = this.held + this.decoder.decode(bytes, { stream: true });
    this.held = "";
    return text.replace(CONTROL, (control, at: number) => {
      if (at + control.length < text.length || !UNFINISHED.test(control)) return this.judge(control);
      this.held = control.slice(0, MAX_SEQUENCE);
      return "";
    });
  }

  /** What leaves the terminal as the guest found it. */
  end(): string {
    return (
      this.decoder.decode() + (this.isColoured ? "\x1b[0m" : "") + (this.isCursorHidden ? SHOW_CURSOR : "")
    );
  }

  private judge(control: string): string {
    if (control.length > MAX_SEQUENCE) return "";
    if (COLOUR.test(control)) this.isColoured = !PLAIN_COLOUR.test(control);
    else if (!CURSOR.test(control)) return "";
    if (control === HIDE_CURSOR || control === SHOW_CURSOR) this.isCursorHidden = control === HIDE_CURSOR;
    return control;
  }
}
