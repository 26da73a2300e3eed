import { count } from "../machine/format.ts";
import { printable } from "./bytes.ts";
import { markCompiledSources } from "./compiled-sources.ts";
import { isDeviceName } from "./device-file.ts";
import { attempt, type Member, pathOf, readDrop, stemOf, wasMeantAsSymbols } from "./drop.ts";
import {
  describeIdentity,
  EMPTY_FILE,
  explainRefusal,
  type Identity,
  type Known,
  takeAs,
} from "./identify.ts";
import { MAX_BIOS_BYTES, MAX_CART_BYTES, USUAL_MIN_BIOS_BYTES } from "./limits.ts";
import { MEMORY_CARD_BYTES } from "./memory-card.ts";
import {
  type FileKind,
  type InputFile,
  KIND_TITLES,
  type Opened,
  type OpenOptions,
  type Question,
} from "./opened.ts";
import { isSameBuild } from "./same-build.ts";
import { joinSources } from "./source-companions.ts";

export type { FileKind, InputFile, Opened, OpenedItem, OpenOptions, Question } from "./opened.ts";

interface Candidate extends Known {
  member: Member;
  /** Found beside the file that was asked for, so it can add symbols but never take its place. */
  isCompanion?: boolean;
}

/** The console, or the page, has one place for each of these. */
const SINGLE_KINDS: readonly FileKind[] = ["workspace", "bios", "cart", "program", "disc", "capture"];
/** The last choice of every question. */
export const SKIP = { id: "skip", label: "Do not open" };
const MAX_NAMES_LISTED = 5;
/** Past this many rivals, files are not compared pair by pair. */
const MAX_BUILDS_COMPARED = 16;

/** Opens one drop of files, each known by its content. Never throws. */
export function openFiles(files: readonly InputFile[], options: OpenOptions = {}): Opened {
  const opening = new Opening(options.answers ?? {});
  const members = readDrop(files, options.as === undefined || options.as === "disc");
  if (options.as) opening.openAs(members, options.as);
  else opening.openAll(members);
  return opening.result;
}

export function listNames(names: readonly string[]): string {
  const more = names.length - MAX_NAMES_LISTED;
  return names.slice(0, MAX_NAMES_LISTED).join(", ") + (more > 0 ? ` and ${more} more` : "");
}

function candidateOf(member: Member, identity: Identity | null = member.identity): Candidate[] {
  return identity?.is === "known" ? [{ ...identity, member }] : [];
}

/** An empty file among others, such as a .gitkeep, is nothing to report. */
function isDamaged({ error }: Member): boolean {
  return error !== null && error !== EMPTY_FILE;
}

/** What a file with no header could be, going by its size. */
function possibleKinds(identity: Identity | null): FileKind[] {
  if (identity?.is === "text") return ["source"];
  if (identity?.is !== "binary") return [];
  const size = identity.bytes.length;
  const kinds: FileKind[] = size <= MAX_CART_BYTES ? ["cart"] : [];
  if (size >= USUAL_MIN_BIOS_BYTES && size <= MAX_BIOS_BYTES) kinds.push("bios");
  if (size === MEMORY_CARD_BYTES) kinds.push("memoryCard");
  return kinds;
}

class Opening {
  readonly result: Opened = { items: [], notes: [], warnings: [], errors: [], questions: [] };
  private readonly answers: Map<string, string>;

  constructor(answers: Record<string, string>) {
    this.answers = new Map(Object.entries(answers));
  }

  openAll(members: readonly Member[]): void {
    joinSources(members);
    markCompiledSources(members);
    const candidates = members.flatMap((member) => candidateOf(member));
    const runnable = candidates.filter(({ content }) => ["bios", "cart", "program"].includes(content.kind));
    const runnableStems = new Set(runnable.map(({ member }) => stemOf(member.name)));
    const fruitful = new Set(candidates.map(({ member }) => member.origin));
    const leftovers: Member[] = [];
    for (const member of members) {
      if (member.identity?.is === "known") continue;
      if (wasMeantAsSymbols(member, runnableStems)) this.warnOfSymbols(member);
      else if (member.archive !== null) leftovers.push(member);
      else candidates.push(...this.settle(member));
    }
    for (const origin of new Set(leftovers.map((member) => member.origin))) {
      const entries = leftovers.filter((member) => member.origin === origin);
      if (fruitful.has(origin)) this.skip(entries);
      else candidates.push(...this.searchArchive(entries));
    }
    this.admit(candidates);
  }

  openAs(members: readonly Member[], kind: FileKind): void {
    const offered = members.filter(({ origin }) => origin === 0);
    const fitting = (pool: readonly Member[]): Candidate[] =>
      pool.flatMap((member) => this.take(member, kind));
    let found = fitting(offered.filter(({ identity }) => identity?.is === "known"));
    // A damaged entry may be the very file that was meant, so no headerless one stands in for it.
    if (found.length === 0 && !offered.some(isDamaged)) found = fitting(offered);
    if (found.length === 0) {
      if (offered.length > 0) this.refuse(offered, kind);
      return;
    }

    const taken = new Set(found.map(({ member }) => member));
    const stems = new Set(found.map(({ member }) => stemOf(member.name)));
    const unused: Member[] = [];
    for (const member of members.filter((other) => !taken.has(other))) {
      const symbols = candidateOf(member).filter(({ content, format }) =>
        format === "ELF" ? content.kind === kind : content.kind === "symbols",
      );
      if (symbols.length > 0) found.push({ ...symbols[0], isCompanion: member.origin > 0 });
      else if (wasMeantAsSymbols(member, stems)) this.warnOfSymbols(member);
      else unused.push(member);
    }
    this.skip(unused);
    this.admit(found);
  }

  private say(list: "notes" | "warnings" | "errors", name: string, text: string): void {
    this.result[list].push(printable(`${name}: ${text}`));
  }

  /** The answer if it has been given. If not, the question is put and the result is null. */
  private ask(question: Question): string | null {
    const answer = this.answers.get(question.fileName);
    if (question.choices.some(({ id }) => id === answer)) return answer ?? null;
    this.result.questions.push({ ...question, text: printable(question.text) });
    return null;
  }

  private take(member: Member, kind: FileKind): Candidate[] {
    const { identity } = member;
    return identity
      ? candidateOf(
          member,
          attempt(member, () => takeAs(identity, kind, member)),
        )
      : [];
  }

  private reasonAgainst(member: Member, kind?: FileKind): string {
    return member.identity ? explainRefusal(member.identity, kind) : (member.error ?? "");
  }

  private refuse(members: readonly Member[], kind?: FileKind): void {
    const culprit = members.length === 1 ? members[0] : members.find(isDamaged);
    if (culprit) {
      this.say("errors", pathOf(culprit), this.reasonAgainst(culprit, kind));
      return;
    }
    const wanted = kind ? `is ${KIND_TITLES[kind]}` : "is a file that pioscope opens";
    const names = listNames(members.map(({ name }) => name));
    this.say(
      "errors",
      members[0].archive ?? members[0].name,
      `Nothing in this .zip ${wanted}. It holds ${names}.`,
    );
  }

  private warnOfSymbols(member: Member): void {
    this.say("warnings", pathOf(member), `No symbols were loaded. ${this.reasonAgainst(member, "symbols")}`);
  }

  private skip(members: readonly Member[]): void {
    const skipped: string[] = [];
    for (const member of members) {
      if (!isDamaged(member)) skipped.push(member.name);
      else this.say("warnings", pathOf(member), `Skipped. ${member.error}`);
    }
    if (skipped.length === 0) return;
    const place = members[0].archive ?? members[0].name;
    this.say("notes", place, `Skipped ${count(skipped.length, "other file")}: ${listNames(skipped)}.`);
  }

  /** Asks what a file with no header is, if it could be anything. */
  private settle(member: Member): Candidate[] {
    // Loading a script says best what it lacks.
    if (member.identity?.is === "text" && isDeviceName(member.name)) return this.take(member, "device");
    const kinds = possibleKinds(member.identity);
    if (member.identity && kinds.length > 0) {
      const answer = this.ask({
        fileName: pathOf(member),
        text: `${pathOf(member)} is ${describeIdentity(member.identity)}. How should it be opened?`,
        choices: [...kinds.map((id) => ({ id, label: `As ${KIND_TITLES[id]}` })), SKIP],
      });
      const kind = kinds.find((id) => id === answer);
      if (!kind) return [];
      const found = this.take(member, kind);
      if (found.length > 0) return found;
    }
    this.refuse([member]);
    return [];
  }

  /** An archive with nothing known in it may still hold a ROM with no header. */
  private searchArchive(entries: readonly Member[]): Candidate[] {
    const roms = entries.filter(({ identity }) => possibleKinds(identity).includes("cart"));
    if (roms.length === 0) {
      this.refuse(entries);
      return [];
    }
    this.skip(entries.filter((member) => !roms.includes(member)));
    const chosen = this.choose(
      roms,
      `Nothing in ${roms[0].archive} has a known header. Which file should be opened?`,
    );
    return chosen ? this.settle(chosen) : [];
  }

  private choose(members: readonly Member[], text: string): Member | null {
    if (members.length === 1) return members[0];
    const paths = members.map(pathOf);
    const ids = paths.map((path, i) =>
      paths.indexOf(path) === i && path !== SKIP.id ? path : `${path} (${i + 1})`,
    );
    const choices = [...ids.map((id) => ({ id, label: printable(id) })), SKIP];
    const answer = this.ask({ fileName: listNames(ids), text, choices });
    return members.find((_, i) => ids[i] === answer) ?? null;
  }

  private admit(candidates: readonly Candidate[]): void {
    for (const kind of SINGLE_KINDS) {
      const builds = this.groupBuilds(candidates.filter(({ content }) => content.kind === kind));
      if (builds.length === 0) continue;
      const { archive } = builds[0][0].member;
      const place =
        archive !== null && builds.every(([{ member }]) => member.archive === archive)
          ? ` in ${archive}`
          : "";
      const text = `${builds.length} files${place} are each ${KIND_TITLES[kind]}. Which should be opened?`;
      const leaders = builds.map(([leader]) => leader.member);
      const chosen = this.choose(leaders, text);
      const build = builds.find(([leader]) => leader.member === chosen);
      if (build) this.addBuild(build);
    }
    for (const candidate of candidates) {
      if (!SINGLE_KINDS.includes(candidate.content.kind)) this.add(candidate);
    }
  }

  /** The first of each group is the one to run: what goes on a console, rather than the ELF it was made from. */
  private groupBuilds(rivals: readonly Candidate[]): Candidate[][] {
    const rank = ({ format }: Candidate): number => ["Intel HEX", "S-records", "ELF"].indexOf(format);
    const builds: Candidate[][] = [];
    for (const rival of rivals.toSorted((a, b) => rank(a) - rank(b))) {
      const isNamesake = ({ format, member }: Candidate): boolean =>
        rival.format === "ELF" && format !== "ELF" && stemOf(member.name) === stemOf(rival.member.name);
      const build =
        builds.slice(0, MAX_BUILDS_COMPARED).find(([leader]) => isSameBuild(leader.content, rival.content)) ??
        builds.find(([leader]) => rival.isCompanion || isNamesake(leader));
      if (build) build.push(rival);
      else builds.push([rival]);
    }
    return builds;
  }

  private addBuild([leader, ...others]: readonly Candidate[]): void {
    const withSymbols = [leader, ...others].find(({ table }) => table);
    const { content } = leader;
    if (content.kind === "program") Object.assign(content.program, withSymbols?.table);
    this.add(leader);
    for (const other of others) {
      const path = pathOf(other.member);
      for (const warning of other.member.warnings) this.say("warnings", path, warning);
      if (!isSameBuild(content, other.content)) {
        this.say(
          "warnings",
          path,
          `This is not the build in ${leader.member.name}, so its symbols may be wrong.`,
        );
      } else if (other !== withSymbols) {
        this.say("notes", path, `Skipped: it holds the same as ${leader.member.name}.`);
      }
      if (other === withSymbols) this.say("notes", path, `Took its symbols for ${leader.member.name}.`);
    }
    if (withSymbols?.table && content.kind !== "program") {
      const { member, table, format } = withSymbols;
      this.result.items.push({ kind: "symbols", name: member.name, format, ...table });
    }
  }

  private add({ member, content, format }: Candidate): void {
    this.result.items.push({ ...content, name: member.name, format });
    const isSource = content.kind === "source" || content.kind === "compiledSource";
    if (member.archive !== null && !isSource && pathOf(member) !== member.name)
      this.say("notes", member.archive, `Unpacked ${member.name}.`);
    for (const note of member.notes) this.say("notes", pathOf(member), note);
    for (const warning of member.warnings) this.say("warnings", pathOf(member), warning);
  }
}
