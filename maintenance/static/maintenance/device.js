// What the phone keeps: unsent tests, the server's answers, half-typed tests, and photos.
const SHIFT_MS = 16 * 3600 * 1000;

// One item for each entry, so that two open tabs cannot overwrite each other's.
function shelf(name, user, lifetime = Infinity) {
  const prefix = `railcase-${name}-${user}-`;
  const keys = () => Object.keys(localStorage).filter((key) => key.startsWith(prefix));
  for (const key of keys()) if (Date.now() - JSON.parse(localStorage[key]).at > lifetime) localStorage.removeItem(key);
  return {
    get: (key) => JSON.parse(localStorage.getItem(prefix + key)),
    put: (key, entry) => localStorage.setItem(prefix + key, JSON.stringify({ ...entry, at: Date.now() })),
    drop: (key) => localStorage.removeItem(prefix + key),
    all: () => keys().map((key) => JSON.parse(localStorage[key])),
  };
}

// Answers and half-typed tests lapse after a shift, so that old readings never turn up in a new test.
export function deviceOf(user) {
  const [tests, answers] = [shelf("test", user), shelf("answer", user, SHIFT_MS)];
  // The server judges tests of one moment in the order that they arrive, so those go in the order kept.
  const inOrder = (records) => records.sort((a, b) => Date.parse(a.body.performed) - Date.parse(b.body.performed) || a.turn - b.turn);
  return {
    tests,
    answers,
    drafts: shelf("draft", user, SHIFT_MS),
    choices: shelf("choice", user),
    unsent: () => inOrder(tests.all()),
    answered: () => inOrder(answers.all()),
  };
}

// Photos are too large for localStorage. Each call ends once the change is on disk.
function inPhotos(mode, use) {
  return new Promise((resolve, reject) => {
    const opening = indexedDB.open("railcase-photos");
    opening.onupgradeneeded = () => opening.result.createObjectStore("photos");
    opening.onerror = () => reject(opening.error);
    opening.onsuccess = () => {
      const transaction = opening.result.transaction("photos", mode, { durability: "strict" });
      const request = use(transaction.objectStore("photos"));
      transaction.oncomplete = () => resolve(request.result);
      transaction.onabort = () => reject(transaction.error);
      opening.result.close();
    };
  });
}

export const photos = {
  put: (key, file) => inPhotos("readwrite", (store) => store.put(file, key)),
  get: (key) => inPhotos("readonly", (store) => store.get(key)),
  drop: (key) => inPhotos("readwrite", (store) => store.delete(key)),
};

export const newKey = () => [...crypto.getRandomValues(new Uint8Array(16))].map((n) => n.toString(16).padStart(2, "0")).join("");
