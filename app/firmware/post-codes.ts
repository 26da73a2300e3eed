/** What the built-in BIOS goes on to do after each of its POST codes. */
export const BIOS_POST_CODES: Readonly<Record<number, string>> = {
  15: "Calls the pre-boot hook",
  14: "Goes on from the hook",
  1: "Copies the kernel to RAM",
  2: "Installs the kernel's calls",
  3: "Sets up exceptions",
  4: "Finds the console",
  5: "Installs the devices",
  6: "Copies the shell",
  7: "Enters the shell",
  8: "Calls the post-boot hook",
  9: "Boots a disc, or prompts",
  13: "Has stopped on an error",
};
