import { createEncoder, type ImageEncoder } from 'moz-elements/encoder';
import {
  Layer,
  type DisplayItem,
  type LayerViewEventMap,
  type SnapshotOptions,
  type TextItem,
} from 'moz-elements/layer-view';
import type { FrameEvent, MozImgEventMap } from 'moz-elements/moz-img';
import { expectAlike, pixelsOf } from 'moz-elements/testing';
import type { Tags } from '../node_modules/moz-elements/components/frameworks/tags.js';

const img = document.createElement('moz-img');
const view = document.querySelector('layer-view')!;
const items: DisplayItem[] = [{ type: 'rich-text', x: 0, y: 0, runs: ['Hello'] }];
for (const item of items) if (item.type === 'text') (item satisfies TextItem).text satisfies string;
document.querySelector('moz-layer')!.layer.append(new Layer({ items }));

const onFrame = ({ index }: FrameEvent) => index;
img.addEventListener('frame', onFrame);
img.removeEventListener('frame', onFrame);
view.addEventListener('item-click', ({ hit }) => hit.layer.remove());

const options: SnapshotOptions = { scale: 1 };
expectAlike(await view.snapshot(options), await pixelsOf(img), { max: 2 });
createEncoder('image/png') satisfies ImageEncoder;

// The manifest has the events that the elements are typed to fire, and no others.
type Stated<Tag extends keyof Tags> = Tags[Tag]['events'];
declare const fired: [MozImgEventMap, LayerViewEventMap];
declare const stated: [Stated<'moz-img'>, Stated<'layer-view'>];
type Own<Events> = Omit<Events, keyof HTMLElementEventMap>;
fired satisfies typeof stated;
stated satisfies [Own<MozImgEventMap>, Own<LayerViewEventMap>];

// @ts-expect-error: a rect needs a size
view.root.addItem({ type: 'rect', x: 0, y: 0, color: 'red' });
// @ts-expect-error: it is read-only
img.complete = true;
