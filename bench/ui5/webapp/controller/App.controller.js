sap.ui.define(['sap/ui/core/mvc/Controller', 'sap/ui/core/mvc/XMLView'], (Controller, XMLView) => {
  'use strict';

  return Controller.extend('bench.controller.App', {
    onInit() {
      this.onOpen();
    },

    async onOpen() {
      const isDraft = new URLSearchParams(location.search).has('draft');
      const view = await XMLView.create({ viewName: `bench.view.${isDraft ? 'Draft' : 'Order'}` });
      this.byId('outlet').destroyItems().addItem(view);
    },

    onLeave() {
      this.byId('outlet').destroyItems();
    },
  });
});
