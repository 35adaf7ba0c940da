const FLAG = /(?<![\w-])--[a-z]{2}/;

/** A message without its advice on command-line flags, which a page does not have. Its first clause always stays. */
export function withoutFlags(message: string): string {
  const [cause, ...rest] = message.replace(/ \(--[a-z][^()]*\)/g, '').split(/(?=; )|(?<=\.)(?= [A-Z])|(?=\n)/);
  return [cause, ...rest.filter((clause) => !FLAG.test(clause))].join('');
}
