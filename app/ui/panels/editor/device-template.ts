/** What a new device starts as. */
export const DEVICE_TEMPLATE = `// A device on the expansion port. Ctrl+Enter plugs it in and resets.
// Try it at the PSX> prompt: peek.b 1F802050, or poke.b 1F802050 40.
import type { Device } from "pioscope";

// Plain data. A reset goes back to this.
const state = { count: 0 };

export default {
  name: "Counter",
  address: 0x1f802050,
  size: 1,
  registers: [
    { offset: 0, name: "COUNT", fields: [{ name: "value", bits: "7-0" }] },
  ],
  state,

  // Each call is one beat on the bus.
  read(port, offset) {
    return port.state.count++;
  },
  write(port, offset, value) {
    port.state.count = value;
    port.print(\`Counting from \${value}.\\n\`);
  },

  // What the debugger shows.
  peek(port, offset) {
    return port.state.count;
  },
} satisfies Device<typeof state>;
`;
