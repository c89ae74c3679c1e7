import { CornerLeftUp, Download, Network, ScrollText } from 'lucide-preact';
import type { VNode } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import type { GraphRow, SceneAddress } from '../../engine/api/scene-browser.ts';
import { download } from '../files/download.ts';
import { MenuButton } from '../shell/command-menus.tsx';
import type { Contribution } from '../shell/feature.ts';
import { useApp, usePanelVisible, useQuery } from '../shell/hooks.ts';
import { IconButton } from '../widgets/buttons.tsx';
import { EmptyState, Spacer, Toolbar } from '../widgets/layout.tsx';
import type { MenuAction } from '../widgets/menu.tsx';
import { NoticeLog } from './notice-log.tsx';
import { DataPane, PrimPane } from './tree-panes.tsx';
import { ValuePane } from './value-pane.tsx';
import './scene-browser.css';

/** A look into any scene index of a viewport's graph. */
export function sceneBrowserFeature(): Contribution {
  return {
    panels: [
      {
        id: 'sceneBrowser',
        title: 'Scene Browser',
        place: 'bottom',
        shortcut: 'Alt+8',
        component: SceneBrowser,
      },
    ],
  };
}

function SceneBrowser(): VNode {
  const viewports = useApp().topic('viewports')?.viewports ?? [];
  const [wanted, setWanted] = useState<string>();
  const viewport = viewports.find(({ id }) => id === wanted) ?? viewports.at(0);
  if (!viewport) {
    return (
      <EmptyState icon={Network} title="No viewport is open">
        Open one from the Window menu, to see what its renderer is given.
      </EmptyState>
    );
  }
  const choices = viewports.map(({ id, camera, renderer }) => ({
    label: `${camera} · ${renderer}`,
    checked: id === viewport.id,
    run: () => setWanted(id),
  }));
  return <GraphBrowser viewport={viewport.id} viewports={choices} />;
}

interface GraphBrowserProps {
  readonly viewport: string;
  readonly viewports: readonly MenuAction[];
}

function GraphBrowser({ viewport, viewports }: GraphBrowserProps): VNode {
  const app = useApp();
  const { sceneBrowser } = app.engine;
  const isVisible = usePanelVisible();
  const [wantedNode, setNode] = useState<string>();
  const [isLogging, setLogging] = useState(false);
  const [path, setPath] = useState<string>();
  const [locator, setLocator] = useState<string>();

  const revision = app.topic('sceneBrowser')?.revision;
  const graph = useQuery(() => sceneBrowser.graph(viewport), [viewport, revision]) ?? [];
  const chosenNode = graph.find(({ id }) => id === wantedNode);
  const node = chosenNode ?? graph.at(-1);
  const address: SceneAddress = { viewport, node: chosenNode?.id };
  const pane = { address, version: `${viewport} ${address.node} ${revision}` };

  useLayoutEffect(() => {
    // The logger goes on behind other tabs, since edits are made there.
    if (!isVisible && !isLogging) return undefined;
    app.attempt(sceneBrowser.watch(address, isLogging));
    return () => app.attempt(sceneBrowser.watch());
  }, [viewport, address.node, isLogging, isVisible]);

  const choice = ({ id, name, kind }: GraphRow): MenuAction => ({
    label: name === kind ? name : `${name} (${kind})`,
    checked: id === node?.id,
    run: () => setNode(id),
  });
  const inputs = graph.filter(({ id }) => node?.inputs.includes(id));
  const writeToFile = async (): Promise<void> =>
    download(`${node?.name}.txt`, await sceneBrowser.dump(address));

  return (
    <>
      <Toolbar>
        <MenuButton
          label="Viewport"
          text={viewports.find(({ checked }) => checked)?.label}
          items={viewports}
        />
        <hr />
        <MenuButton label="Scene index" icon={Network} text={node?.name ?? ''} items={graph.map(choice)} />
        {inputs.length > 0 && (
          <MenuButton label="Inputs" icon={CornerLeftUp} text="Inputs" items={inputs.map(choice)} />
        )}
        <Spacer />
        <IconButton
          icon={ScrollText}
          label="Log notices"
          pressed={isLogging}
          onClick={() => setLogging(!isLogging)}
        />
        <IconButton icon={Download} label="Write to file" onClick={() => app.attempt(writeToFile)} />
      </Toolbar>
      <div class="fl-columns fl-scene-browser">
        <PrimPane {...pane} chosen={path} onChoose={setPath} />
        <DataPane {...pane} path={path} chosen={locator} onChoose={setLocator} />
        {isLogging ? <NoticeLog onChoose={setPath} /> : <ValuePane {...pane} path={path} locator={locator} />}
      </div>
    </>
  );
}
