// Runs before each page, and makes the browser behave like a password manager or an older browser.

const bytes = (buffer) => [...new Uint8Array(buffer)];

/** What becomes of a credential's binary fields. */
const shapes = {
  buffers: (buffer) => buffer,
  arrays: bytes,
  views: (buffer) => new Uint8Array([9, ...bytes(buffer), 9]).subarray(1, -1),
  objects: (buffer) => ({ ...bytes(buffer) }),
  base64: (buffer) => btoa(String.fromCharCode(...bytes(buffer))),
};

/** With the browser's prototypes, every method that is left to them throws "Illegal invocation". */
function imitate(real, shape, withPrototypes) {
  const response = {};
  for (const name of ["clientDataJSON", "attestationObject", "authenticatorData", "signature", "userHandle"]) {
    if (name in real.response) response[name] = real.response[name] && shape(real.response[name]);
  }
  const credential = { id: real.id, rawId: shape(real.rawId), type: real.type, response };
  if (withPrototypes) {
    Object.setPrototypeOf(response, Object.getPrototypeOf(real.response));
    Object.setPrototypeOf(credential, PublicKeyCredential.prototype);
  }
  return credential;
}

globalThis.passwordManager = (shape, withPrototypes) => {
  for (const method of ["create", "get"]) {
    const real = navigator.credentials[method].bind(navigator.credentials);
    navigator.credentials[method] = async (options) => imitate(await real(options), shapes[shape], withPrototypes);
  }
};

globalThis.olderBrowser = () => {
  delete PublicKeyCredential.parseCreationOptionsFromJSON;
  delete PublicKeyCredential.parseRequestOptionsFromJSON;
  delete PublicKeyCredential.prototype.toJSON;
};
