// What the phone keeps: unsent entries, the server's answers, half-typed entries, and photos.
const SHIFT_MS = 16 * 3600 * 1000;

// Who the page was made for, and the addresses that every page needs.
const { dataset } = document.getElementById("app");
export const app = { ...dataset, user: +dataset.user || null, tester: "tester" in dataset };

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

// A test holds its key, asset and time in what is sent, and the first release kept nothing more.
const asTest = (record) => ({ ...record, kind: "test", key: record.body.key, asset: record.body.asset, when: record.body.performed });
// The server judges entries of one moment in the order that they arrive, so those go in the order saved.
const inOrder = (records) => records.sort((a, b) => Date.parse(a.when) - Date.parse(b.when) || a.turn - b.turn);

// Answers and half-typed entries lapse after a shift, so that old readings never turn up in a new test.
export function deviceOf(user) {
  const [tests, entries] = [shelf("test", user), shelf("entry", user)];
  const [answers, receipts] = [shelf("answer", user, SHIFT_MS), shelf("receipt", user, SHIFT_MS)];
  const choices = shelf("choice", user);
  const shelfOf = (record) => (record.kind === "test" ? tests : entries);
  const changed = () => dispatchEvent(new Event("unsent"));
  const device = {
    user,
    entries,
    answers,
    receipts,
    choices,
    drafts: shelf("draft", user, SHIFT_MS),
    unsent: () => inOrder([...tests.all().map(asTest), ...entries.all()]),
    answered: () => inOrder(answers.all().map(asTest)),
    received: () => inOrder(receipts.all()),
    // The phone's clock may be wrong. Its difference from the server's is known from the last connection.
    onServer: (time) => time + (choices.get("clock")?.behind ?? 0),
    now: () => new Date(device.onServer(Date.now())),
    stamp: () => device.now().toISOString(),
    keep(record) {
      shelfOf(record).put(record.key, { since: record.at ?? Date.now(), ...record });
      changed();
    },
    // Saves a new entry, or an edit in its original's turn. False where the device is full.
    add(record, original = null) {
      const all = [...device.unsent(), ...device.answered(), ...device.received()];
      try {
        device.keep({ ...record, since: original?.since ?? Date.now(), turn: original?.turn ?? 1 + Math.max(0, ...all.map(({ turn }) => turn ?? 0)) });
      } catch {
        alert("This device has no room to save it. Send the others, then try again.");
        return false;
      }
      return true;
    },
    drop(record) {
      shelfOf(record).drop(record.key);
      changed();
    },
    dropFollowers: (record) => entries.all().filter(({ after }) => after === record.key).forEach(device.drop),
  };
  return device;
}

export function unsentByOthers(user) {
  const owners = Object.keys(localStorage).map((key) => key.match(/^railcase-(?:test|entry)-(\d+)-/)?.[1]);
  return owners.filter((owner) => owner && +owner !== user).length;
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
