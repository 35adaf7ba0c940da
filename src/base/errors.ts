export interface SourceLocation {
  file: string;
  /** Counted from 1. */
  line?: number;
  column?: number;
  /** In a workbook, where `line` is the row. */
  sheet?: string;
  /** Such as `B2`. */
  cell?: string;
}

/** A failure that the user can act on. It is shown as a message, never as a stack trace. */
export abstract class IpdError extends Error {
  abstract readonly exitCode: 1 | 2;

  constructor(
    readonly reason: string,
    readonly location?: SourceLocation,
  ) {
    super(location ? `${describeLocation(location)}: ${reason}` : reason);
  }
}

/** Bad input or usage. */
export class InputError extends IpdError {
  override readonly name = 'InputError';
  readonly exitCode = 2;
}

/** A well-formed request that cannot be met, such as a value out of reach or a die that is too small. */
export class UnmetError extends IpdError {
  override readonly name = 'UnmetError';
  readonly exitCode = 1;
}

/** The result of an attempt, or undefined if it is a request that cannot be met. */
export function unlessUnmet<Result>(attempt: () => Result): Result | undefined {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof UnmetError) return undefined;
    throw error;
  }
}

/** A place without its file. */
export function describePlace({ line, sheet, cell }: SourceLocation): string {
  if (sheet === undefined) return line === undefined ? 'the file' : `line ${line}`;
  return `sheet "${sheet}"${cell ? `, cell ${cell}` : line ? `, row ${line}` : ''}`;
}

function describeLocation(location: SourceLocation): string {
  const { file, line, sheet } = location;
  if (sheet !== undefined) return `${file}, ${describePlace(location)}`;
  return line === undefined ? file : `${file}:${line}`;
}
