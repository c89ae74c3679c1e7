import { ArrowUp, File, Folder } from 'lucide-preact';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { FolderListing } from '../../engine/server-protocol.ts';
import { anchorPath, fileExtension, fileName, folderOf } from '../../usd/assets/asset-paths.ts';
import type { ServerClient } from '../server-client.ts';
import type { App } from '../shell/app.ts';
import { useQuery } from '../shell/hooks.ts';
import { Button, IconButton } from '../widgets/buttons.tsx';
import { Dialog } from '../widgets/dialog.tsx';
import { EmptyState } from '../widgets/layout.tsx';
import { TextInput } from '../widgets/text-fields.tsx';
import { VirtualTree } from '../widgets/virtual-tree.tsx';

interface FileRequest {
  readonly title: string;
  /** The label of the button, such as `Open`. */
  readonly action: string;
  /** A file to suggest, or a folder with `/` at its end. */
  readonly start: string;
  /** The files to list. */
  readonly extensions: readonly string[];
}

/** Lets the user choose one of the server's files, or name a new one. Undefined on Cancel, or with no server. */
export async function chooseFile(app: App, request: FileRequest): Promise<string | undefined> {
  const { server } = app.connection;
  return (
    server && app.showDialog<string>((close) => <FileDialog {...request} server={server} onClose={close} />)
  );
}

interface FileDialogProps extends FileRequest {
  readonly server: ServerClient;
  readonly onClose: (file?: string) => void;
}

interface Entry {
  readonly key: string;
  readonly isFolder: boolean;
}

const byName = new Intl.Collator('en', { numeric: true }).compare;

function entriesOf({ folders, files }: FolderListing, extensions: readonly string[]): Entry[] {
  const listed = files.filter((name) => extensions.includes(fileExtension(name)));
  return [
    ...folders.toSorted(byName).map((key) => ({ key, isFolder: true })),
    ...listed.toSorted(byName).map((key) => ({ key, isFolder: false })),
  ];
}

function FileDialog({ title, action, start, extensions, server, onClose }: FileDialogProps): VNode {
  const [folder, setFolder] = useState(folderOf(start));
  const [name, setName] = useState(fileName(start));
  const [chosen, setChosen] = useState(name);
  const answer = useQuery(() => server.call('listFolder', folder).catch((error: Error) => error), [folder]);
  const listing = answer instanceof Error ? undefined : answer;
  const entries = listing ? entriesOf(listing, extensions) : [];
  const cursor = entries.findIndex(({ key }) => key === chosen);

  function enter(path: string): void {
    setFolder(anchorPath(path, folder).replace(/\/?$/, '/'));
    setChosen('');
  }

  function choose({ key, isFolder }: Entry): void {
    setChosen(key);
    if (!isFolder) setName(key);
  }

  /** What was typed may be a whole path, and may be a folder's. */
  async function submit(): Promise<void> {
    const path = anchorPath(name.trim(), folder);
    const around = await server.call('listFolder', folderOf(path)).catch(() => undefined);
    if (!path.endsWith('/') && !around?.folders.includes(fileName(path))) return onClose(path);
    enter(path);
    setName(fileName(start));
  }

  const buttons = (
    <>
      <input
        class="fl-input"
        aria-label="File name"
        placeholder="A name, or a whole path"
        data-autofocus
        spellcheck={false}
        autocomplete="off"
        value={name}
        onInput={(event) => setName(event.currentTarget.value)}
      />
      <Button onClick={() => onClose()}>Cancel</Button>
      <Button primary disabled={name.trim() === ''}>
        {action}
      </Button>
    </>
  );
  return (
    <Dialog
      title={title}
      size="large"
      buttons={buttons}
      onSubmit={() => void submit()}
      onClose={() => onClose()}
    >
      <div class="fl-file-folder">
        <IconButton
          icon={ArrowUp}
          label="Parent folder"
          disabled={listing && !listing.parent}
          onClick={() => enter('..')}
        />
        <TextInput label="Folder" value={folder} onChange={enter} />
      </div>
      <div class="fl-file-list">
        {answer && entries.length === 0 ? (
          <EmptyState
            icon={Folder}
            title={answer instanceof Error ? answer.message : 'This folder has no such files'}
          />
        ) : (
          <VirtualTree
            label="Files"
            count={entries.length}
            rowAt={(index) => entries[index]}
            cursor={cursor < 0 ? undefined : cursor}
            onSelect={(index) => choose(entries[index])}
            onActivate={({ key, isFolder }) => (isFolder ? enter(`./${key}`) : onClose(folder + key))}
            onLeave={() => listing?.parent && enter('..')}
          >
            {({ key, isFolder }) => (
              <>
                {isFolder ? <Folder class="fl-dim" /> : <File data-tone="accent" />}
                <span class="fl-ellipsis">{key}</span>
              </>
            )}
          </VirtualTree>
        )}
      </div>
    </Dialog>
  );
}
