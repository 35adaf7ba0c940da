const ENTITIES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};

/** Safe as text or in a quoted attribute, in XML and HTML. Characters that XML forbids become U+FFFD. */
export function escapeXml(text: string): string {
  return text.replace(
    /[&<>"']|[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu,
    (found) => ENTITIES[found] ?? '\ufffd',
  );
}
