import { mat4, type SubEngineEntry, vec3 } from 'footlight/plugin-api';

export const evenLight: SubEngineEntry = {
  name: 'studio.evenLight',
  key: 'evenLight',
  label: 'Even Light',
  description: 'Keeps a subject equally bright at any distance',
  parameters: [{ name: 'subject', label: 'Subject', type: 'rel' }],
  evaluate({ prim, stage, parameters }) {
    const subject = stage.prim((parameters.subject as readonly string[])[0]);
    const intensity = prim.attribute('inputs:intensity')?.get();
    if (!subject || typeof intensity !== 'number') return [];
    const gap = vec3.subtract(mat4.origin(subject.localToWorld()), mat4.origin(prim.localToWorld()));
    return [{ name: 'inputs:intensity', type: 'float', value: intensity * vec3.dot(gap, gap) }];
  },
};
