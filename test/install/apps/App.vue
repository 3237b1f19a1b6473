<script setup lang="ts">
import type {} from 'moz-elements/vue';
import { ref } from 'vue';
import { cardOf } from './card.js';

const [color, loads, shown] = [ref('red'), ref(0), ref(true)];
</script>

<template>
  <template v-if="shown">
    <moz-img
      :src="`/${color}.png`"
      width="40"
      :alt="color === 'red' ? 'Red' : undefined"
      @load="loads++"
    />
    <layer-view
      :panZoom="color === 'red'"
      min-zoom="0.5"
      @item-click="color = $event.hit.id === 'card' ? 'blue' : color"
    >
      <moz-layer :opacity="1" :items="cardOf(color)" />
    </layer-view>
  </template>
  <output>{{ loads }}</output>
  <button @click="shown = false">Remove</button>
</template>
