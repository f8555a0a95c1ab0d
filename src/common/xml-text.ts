const NOT_XML = /[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

/** Replaces the characters that XML 1.0 cannot hold, even escaped. It does not escape markup. */
export function xmlText(text: string): string {
  return text.replace(NOT_XML, '\ufffd');
}
