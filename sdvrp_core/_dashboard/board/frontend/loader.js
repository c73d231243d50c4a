/* Streamlit takes a component as one script. This one links the modules, so none is bundled. */

/** @type {Record<string, string>} */
const addresses = {};

/** @param {string} name @returns {string} */
function link(name) {
  const imports = /(?<=^(?:import .*|\}) from ")\.\/(\w+\.js)(?=";$)/gm;
  addresses[name] ??= URL.createObjectURL(
    new Blob([String(SOURCES[name]).replace(imports, (_, other) => link(other))], {
      type: "text/javascript",
    }),
  );
  return addresses[name];
}

export default (await import(link("board.js"))).default;
