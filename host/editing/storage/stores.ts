/** How a shell writes files. Each call rejects with an `InputError` that names the file and the cause. */
export interface FileStore {
  /** Whole or not at all, and on the disk when it resolves. It makes the file's folder if that ends in `.layers`. */
  write(path: string, bytes: Uint8Array): Promise<void>;
  remove(path: string): Promise<void>;
  /** Whether a file is one of `others` under another name, as through a link. A store that has no links leaves this out. */
  isAmong?(path: string, others: readonly string[]): Promise<boolean>;
}

export interface StoredJournal {
  readonly id: string;
  /** In milliseconds since 1970. */
  readonly modified: number;
  readonly text: string;
}

/** Where unsaved edits outlive the engine. A document's `file` has one journal for each time that it was edited. */
export interface JournalStore {
  list(file: string): Promise<StoredJournal[]>;
  /** Replaces the journal, whole or not at all. An id has only letters, digits and `-`. */
  start(file: string, id: string, text: string): Promise<void>;
  /** Rejects when there is no such journal. */
  append(file: string, id: string, text: string): Promise<void>;
  remove(file: string, id: string): Promise<void>;
}
