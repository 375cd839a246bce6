// A new device's name, as it is typed, in the files' lists of devices.
document.addEventListener("input", ({ target }) => {
  const key = target.name?.match(/^(device\d+)\.id$/)?.[1];
  if (!key) return;
  const proposed = target.form.elements[`${key}._proposed`].value;
  const options = target.form.querySelectorAll(`select[name$=".device"] option[value="${CSS.escape(proposed)}"]`);
  for (const label of [...options, document.querySelector(`#${key} [data-device-name]`)]) {
    label.textContent = target.value.trim() || proposed;
  }
});
