/** The bytes of `$binary`'s base64, which may have line breaks. Undefined for other text. */
export function base64Bytes(text: string): Buffer | undefined {
  const base64 = text.replace(/[\r\n]/g, '');
  const isValid =
    base64.length % 4 === 0 &&
    !/[^A-Za-z\d+/]/.test(base64.slice(0, -2) + base64.slice(-2).replace(/=+$/, ''));
  return isValid ? Buffer.from(base64, 'base64') : undefined;
}

/** The bytes of `$uuid`'s text. Undefined for other text. */
export function uuidBytes(text: string): Buffer | undefined {
  const isValid = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i.test(text);
  return isValid ? Buffer.from(text.replaceAll('-', ''), 'hex') : undefined;
}
