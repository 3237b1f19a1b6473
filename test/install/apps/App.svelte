<script lang="ts">
  import type {} from 'moz-elements/svelte';
  import { cardOf } from './card.js';

  let color = $state('red');
  let loads = $state(0);
  let shown = $state(true);
</script>

{#if shown}
  <moz-img src="/{color}.png" width="40"
    alt={color === 'red' ? 'Red' : undefined}
    onload={() => loads++}></moz-img>
  <layer-view panZoom={color === 'red'} min-zoom="0.5"
    onitem-click={({ hit }) => hit.id === 'card' && (color = 'blue')}>
    <moz-layer opacity={1} items={cardOf(color)}></moz-layer>
  </layer-view>
{/if}
<output>{loads}</output>
<button onclick={() => (shown = false)}>Remove</button>
