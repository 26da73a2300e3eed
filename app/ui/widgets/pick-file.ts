import { oversize } from "../../formats/limits.ts";

/** Asks for a file to be used as it is. Never settles if the user gives up; rejects if the file is too large. */
export function pickFile(maxBytes: number): Promise<{ name: string; bytes: Uint8Array }> {
  return new Promise((resolve, reject) => {
    const input = document.createElement("input");
    input.type = "file";
    input.onchange = () => {
      const [file] = input.files ?? [];
      if (!file) return;
      const refusal = oversize("The file", file.size, maxBytes);
      if (refusal) reject(new RangeError(`${file.name}: ${refusal}`));
      else
        file
          .arrayBuffer()
          .then((buffer) => resolve({ name: file.name, bytes: new Uint8Array(buffer) }), reject);
    };
    input.click();
  });
}
