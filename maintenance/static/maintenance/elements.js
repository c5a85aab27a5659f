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
