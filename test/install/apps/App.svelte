<script>
  import { cardOf } from './card.js';

  let color = $state('red');
  let loads = $state(0);
  let shown = $state(true);
</script>

{#if shown}
  <moz-img src="/{color}.png" width="40" onload={() => loads++}></moz-img>
  <layer-view pan-zoom min-zoom="0.5" onitem-click={() => (color = 'blue')}>
    <moz-layer opacity={1} items={cardOf(color)}></moz-layer>
  </layer-view>
{/if}
<output>{loads}</output>
<button onclick={() => (shown = false)}>Remove</button>
