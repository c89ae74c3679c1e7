import { container, type DependencyContainer, type InjectionToken, instanceCachingFactory } from 'tsyringe';
import { SceneDocument } from '../editing/scene-document.ts';
import { Selection } from '../editing/selection.ts';
import { NodeTypes } from '../editing/stack/node-types.ts';
import { Timeline } from '../editing/timeline.ts';
import { WorkingSets } from '../editing/working-sets.ts';
import { Imaging } from '../imaging/imaging.ts';
import { TextureCache } from '../imaging/textures/texture-cache.ts';
import { createResolver } from '../usd/assets/resolver.ts';
import { Problems } from './problems.ts';
import { createRegistries } from './registries.ts';
import type { EngineOptions, Shell } from './shell.ts';
import { OPTIONS, REGISTRIES, RESOLVER, SHELL } from './tokens.ts';

/**
 * The composition root. The layers beneath the engine know nothing of tsyringe, so their services are built here;
 * the engine's own classes are `@scoped` and `@inject` every parameter.
 */
export function createServices(shell: Shell, options: EngineOptions): DependencyContainer {
  const services = container.createChildContainer();
  const provide = <T>(token: InjectionToken<T>, create: () => T): void => {
    services.register(token, { useFactory: instanceCachingFactory(create) });
  };

  services.registerInstance(SHELL, shell);
  services.registerInstance(OPTIONS, options);
  provide(REGISTRIES, createRegistries);
  provide(RESOLVER, () => createResolver(shell.files, options));
  provide(Timeline, () => new Timeline());
  provide(Selection, () => new Selection());
  provide(WorkingSets, () => new WorkingSets());
  provide(SceneDocument, () => {
    const nodeTypes = new NodeTypes(services.resolve(REGISTRIES).nodeTypes);
    return new SceneDocument(services.resolve(RESOLVER), services.resolve(Timeline), nodeTypes);
  });
  provide(Imaging, () => {
    const problems = services.resolve(Problems);
    return new Imaging(services.resolve(REGISTRIES), (warning) =>
      problems.add({ ...warning, severity: 'warning', source: 'imaging' }),
    );
  });
  provide(TextureCache, () => {
    const problems = services.resolve(Problems);
    return new TextureCache(services.resolve(RESOLVER), (warning) =>
      problems.add({ ...warning, severity: 'warning', source: 'textures' }),
    );
  });

  const { stages, timeline } = services.resolve(SceneDocument);
  const { stageScene } = services.resolve(Imaging);
  timeline.changes.subscribe(() => stageScene.setTime(timeline.time));
  stages.subscribe((stage) => {
    services.resolve(TextureCache).clear();
    stageScene.setStage(stage);
  });
  return services;
}
