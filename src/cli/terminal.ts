export interface Output {
  write(text: string): unknown;
  readonly isTTY?: boolean;
  readonly columns?: number;
}

/** The command's three streams. `process` is one. */
export interface Terminal {
  readonly stdin: NodeJS.ReadableStream;
  readonly stdout: Output;
  readonly stderr: Output;
}

/** Text from a formula or a file, without the control characters that a terminal would act on. */
export const printable = (text: string): string => text.replace(/\p{Cc}/gu, ' ');

/** What a message calls the file that it starts with. */
export const fileName = (path: string): string => (path === '-' ? 'Standard input' : path);
