// Photos: made small enough for a weak signal, kept on the device, and shown as thumbnails.
import { newKey, photos } from "./device.js";
import { button, make } from "./elements.js";

// Enough to read a nameplate.
const LONGEST_PX = 2048;
const SMALL_BYTES = 500_000;
const THUMBNAIL_PX = 128;

function drawn(bitmap, longest, canvas = make("canvas", {})) {
  const scale = Math.min(1, longest / Math.max(bitmap.width, bitmap.height));
  [canvas.width, canvas.height] = [bitmap.width, bitmap.height].map((side) => Math.max(1, Math.round(side * scale)));
  const pen = Object.assign(canvas.getContext("2d"), { fillStyle: "white", imageSmoothingQuality: "high" });
  pen.fillRect(0, 0, canvas.width, canvas.height);
  pen.drawImage(bitmap, 0, 0, canvas.width, canvas.height);
  bitmap.close();
  return canvas;
}

// One that is already small, or that the browser cannot read, goes as it is.
async function scaledDown(file) {
  const bitmap = await createImageBitmap(file).catch(() => null);
  if (!bitmap || (file.size <= SMALL_BYTES && Math.max(bitmap.width, bitmap.height) <= LONGEST_PX)) return file;
  const small = await new Promise((resolve) => drawn(bitmap, LONGEST_PX).toBlob(resolve, "image/jpeg", 0.82));
  return small ? new File([small], `${file.name.replace(/\.\w+$/, "")}.jpg`, { type: small.type }) : file;
}

// Keeps the files chosen in an input, and gives the key and name of each.
export async function keepPhotos(input, largest) {
  const kept = [];
  for (const chosen of [...input.files]) {
    try {
      const file = await scaledDown(chosen);
      if (!file.size || file.size > largest) throw new RangeError();
      const photo = { key: newKey(), name: file.name.slice(-200) };
      await photos.put(photo.key, file);
      kept.push(photo);
    } catch {
      alert(`${chosen.name} could not be kept. It is empty or too large, or this device is full.`);
    }
  }
  input.value = "";
  return kept;
}

function thumbnail(photo) {
  const canvas = make("canvas", { className: "thumbnail", ariaHidden: "true" });
  photos.get(photo.key).then(createImageBitmap).then((bitmap) => drawn(bitmap, THUMBNAIL_PX, canvas), () => canvas.remove());
  return canvas;
}

// `holder.photos` are those of the entry in hand. One that is already saved needs its photo until the edit is saved too.
export function showPhotos(list, holder, changed = () => {}) {
  const item = (photo) => {
    const remove = () => {
      holder.photos = holder.photos.filter((other) => other !== photo);
      if (!holder.editing) photos.drop(photo.key);
      showPhotos(list, holder, changed);
      changed();
    };
    return make("li", {}, thumbnail(photo), make("span", {}, photo.name), button("Remove", remove));
  };
  list.replaceChildren(...holder.photos.map(item));
}
