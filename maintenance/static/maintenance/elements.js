// Small makers of elements. Text goes in as text, never as markup.
export const byId = (id) => document.getElementById(id);

export function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

export const button = (text, onclick) => make("button", { type: "button", onclick }, text);
export const status = (word, tone) => make("span", { className: `status ${tone}` }, word);
export const TONES = { pass: "good", fail: "bad", incomplete: "warn" };
export const verdictOf = (word) => status(word[0].toUpperCase() + word.slice(1), TONES[word] ?? "neutral");
export const copyOf = (template) => byId(template).content.firstElementChild.cloneNode(true);
export const valuesOf = (form) => Object.fromEntries([...new FormData(form)].map(([name, value]) => [name, value.trim()]).filter(([, value]) => value));
export const plural = (count, one, many = `${one}s`) => `${count} ${count === 1 ? one : many}`;
// A time with no offset was typed in the line's own time, and is shown as typed.
export const when = (time, timeZone) => new Date(time).toLocaleString("en-US", { dateStyle: "medium", timeStyle: "short", timeZone: /(Z|[+-]\d\d:\d\d)$/.test(time) ? timeZone : undefined });
