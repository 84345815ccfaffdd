// Small turns of phrase.

export function counted(number, one, many = `${one}s`) {
  return `${number.toLocaleString("en")} ${number === 1 ? one : many}`;
}

/** A message with a capital and a full stop. A file's name at the start keeps its case. */
export function sentence(text) {
  const capitalised = /^(\S+\.\w|nchange)/.test(text)
    ? text
    : text[0].toUpperCase() + text.slice(1);
  return /[.?]$/.test(text) ? capitalised : `${capitalised}.`;
}
