// core.wasm, whose functions are those of host.c, with strings and bytes in place of pointers.

/** @param {string} name */
export async function fetched(name) {
  const response = await fetch(new URL(name, import.meta.url)).catch(() => null);
  const content = response?.ok && (await response.arrayBuffer().catch(() => null));
  if (!content) throw new Error(`${name} could not be loaded; check the connection, and reload`);
  return new Uint8Array(content);
}

export class Core {
  /** @type {any} */
  exports;

  /** @param {WebAssembly.ModuleImports} page */
  async load(page) {
    const code = await fetched("core.wasm");
    this.exports = (await WebAssembly.instantiate(code, { page })).instance.exports;
    this.exports._initialize();
  }

  /**
   * The address of a copy in the module's memory, with a zero after it.
   * @param {Uint8Array | string} content
   * @returns {number}
   */
  copy(content) {
    const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
    const at = this.exports.allocate(bytes.length + 1);
    if (!at) throw new Error("the recogniser is out of memory; reload");
    const memory = new Uint8Array(this.exports.memory.buffer, at);
    memory.set(bytes);
    memory[bytes.length] = 0;
    return at;
  }

  /**
   * @template Result
   * @param {(Uint8Array | string)[]} contents
   * @param {(...addresses: number[]) => Result} use
   */
  withCopies(contents, use) {
    const addresses = contents.map((content) => this.copy(content));
    const result = use(...addresses);
    for (const at of addresses) this.exports.release(at);
    return result;
  }

  /** @param {number} at */
  text(at) {
    const memory = new Uint8Array(this.exports.memory.buffer, at);
    return new TextDecoder().decode(memory.subarray(0, memory.indexOf(0)));
  }
}
