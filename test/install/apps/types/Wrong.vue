<script setup lang="ts"></script>

<template>
  <!-- @vue-expect-error no such keyword -->
  <moz-img loading="soon" />
  <!-- @vue-expect-error a hit has no such field -->
  <layer-view @item-click="({ hit }) => hit.colour" />
  <!-- @vue-expect-error a rect needs a box -->
  <moz-layer :items="[{ type: 'rect' }]" />
  <layer-view class="right" aria-label="Right" pan-zoom @click="(event) => event.clientX" />
</template>
