export const C_NAME = /\.(?:c|cc|cpp|cxx|hh|hpp|hxx|inl)$/i;
export const HEADER_NAME = /\.h$/i;
const OTHER_NAME = /\.(?:s|asm|inc|elf)$/i;

/** What is taken from a folder. A build tree holds much else, and much of that would open as something. */
export function isWantedFromFolder(path: string): boolean {
  const isHidden = /(?:^|\/)(?:\.[^/]|node_modules\/|CMakeFiles\/)/.test(path.slice(path.indexOf("/") + 1));
  return !isHidden && [C_NAME, HEADER_NAME, OTHER_NAME].some((pattern) => pattern.test(path));
}
