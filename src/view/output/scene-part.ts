/**
 * Presents some of a view's layers as a scene of their own, for a compositor to draw. It forwards
 * the view's commits without the other layers, so locks and animations are as they are on screen.
 */
import { LayerTree, CommittedLayer } from '../../display-list/tree/layer-tree.js';
import type { ItemNode } from '../../display-list/tree/item-index.js';
import type { LayerUpdate, TreeUpdate } from '../../display-list/updates.js';
import { IDENTITY } from '../../geometry/matrix.js';
import type { ItemId } from '../../scene/display-item.js';
import type { LayerNode } from '../../scene/model/layer-node.js';
import type { ChangeListener, SceneState } from '../../scene/model/scene-state.js';
import { addLayOut } from '../../text/layout.js';

/**
 * A chosen layer and its descendants are drawn `whole`. An ancestor of a chosen layer is a
 * `holder`: its transform, clip and opacity still apply, but its own items and pixels are left out.
 */
type Role = 'whole' | 'holder';

export class ScenePart implements SceneState {
  readonly root: LayerNode;
  readonly #whole: SceneState;
  readonly #inWorld: boolean;
  /** Each layer's role, by layer id. Layers that are added to the view later have no role. */
  readonly #roles = new Map<number, Role>();
  readonly #tree = new LayerTree((id) => new CommittedLayer(id, { complete: addLayOut }));
  readonly #listeners = new Set<ChangeListener>();
  /** Stops listening to the view's commits. */
  readonly close: () => void;

  /** With `inWorld`, the root has no transform, and fixed layers are left out. */
  constructor(whole: SceneState, chosen: readonly LayerNode[], inWorld: boolean) {
    this.root = whole.root;
    this.#whole = whole;
    this.#inWorld = inWorld;
    this.#choose(whole.current(), new Set(chosen.map(({ id }) => id)), false);
    this.#roles.set(this.root.id, this.#roles.get(this.root.id) ?? 'holder');
    this.#apply(whole.snapshot());
    this.close = whole.listen({
      changed: () => this.#listeners.forEach((listener) => listener.changed?.()),
      committed: (update) => this.#apply(update),
    });
  }

  get nodes(): ReadonlyMap<number, LayerNode> {
    return this.#whole.nodes;
  }

  get scrollers(): ReadonlySet<LayerNode> {
    return this.#whole.scrollers;
  }

  get withPixels(): ReadonlySet<LayerNode> {
    return new Set([...this.#whole.withPixels].filter(({ id }) => this.#roles.get(id) === 'whole'));
  }

  flush(): void {
    this.#whole.flush();
  }

  current(): CommittedLayer {
    this.flush();
    const root = this.#tree.root(this.root.id)!;
    this.#tree.animate(performance.now());
    return root;
  }

  currentOf(node: LayerNode): CommittedLayer | undefined {
    this.current();
    return this.#tree.layers.get(node.id);
  }

  currentItem(node: LayerNode, id: ItemId): ItemNode | undefined {
    return (
      this.#whole.currentItem(node, id) && this.currentOf(node)?.items.get(node.items.keyOf(id))
    );
  }

  isHeld(node: LayerNode): boolean {
    return this.#whole.isHeld(node);
  }

  snapshot(): TreeUpdate {
    return this.#tree.snapshot();
  }

  listen(listener: ChangeListener): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  /** Assigns roles to a layer and its descendants. Returns whether the layer got one. */
  #choose(layer: CommittedLayer, chosen: ReadonlySet<number>, inChosen: boolean): boolean {
    if (this.#inWorld && layer.state.fixed) return false;
    const whole = inChosen || chosen.has(layer.id);
    const held = layer.children.filter((child) => this.#choose(child, chosen, whole));
    if (whole || held.length > 0) this.#roles.set(layer.id, whole ? 'whole' : 'holder');
    return this.#roles.has(layer.id);
  }

  #apply(whole: TreeUpdate): void {
    const layers = whole.layers.flatMap((layer) => this.#partOf(layer) ?? []);
    const droppedLayers = whole.droppedLayers.filter((id) => this.#roles.delete(id));
    for (const layer of layers) this.#tree.update(layer);
    for (const id of droppedLayers) this.#tree.drop(id);
    for (const listener of this.#listeners) listener.committed?.({ layers, droppedLayers });
  }

  #partOf(update: LayerUpdate): LayerUpdate | undefined {
    const role = this.#roles.get(update.id);
    if (!role) return undefined;
    let { state, items } = update;
    if (role === 'holder') [state, items] = [{ ...state, extent: undefined }, undefined];
    if (this.#inWorld && update.id === this.root.id) {
      const effects = { ...state.effects, matrix: IDENTITY, matrix3d: undefined };
      state = { ...state, effects, tracks: undefined };
    }
    const children = update.children?.filter((id) => this.#roles.has(id));
    return { ...update, state, items, children };
  }
}
