// Follows "Draft Handling with the OData V4 Model" in UI5's documentation.
sap.ui.define(['sap/ui/core/mvc/Controller', 'sap/ui/model/json/JSONModel'], (Controller, JSONModel) => {
  'use strict';

  // What the service's Common.SideEffects name for a line's quantity or price, and the page shows.
  const LINE_EFFECTS = ['QuantityBase', 'LineAmount', 'Availability'];
  const ORDER_EFFECTS = ['TotalAmount', 'SAP__Messages'];

  return Controller.extend('bench.controller.Draft', {
    onInit() {
      const key = new URLSearchParams(location.search).get('order');
      const view = this.getView();
      view.setModel(new JSONModel({ status: 'clean' }), 'page');
      view.attachEventOnce('beforeRendering', () => {
        const parameters = { $select: 'SAP__Messages', $$patchWithoutSideEffects: true };
        const order = view.getModel().bindContext(`/Orders(Id=${key},IsActiveEntity=true)`, null, parameters);
        view.setBindingContext(order.getBoundContext());
        view.getModel().attachPropertyChange(this.onPropertyChange, this);
      });
      this.byId('lines').bindRows({
        path: 'Lines',
        parameters: { $$ownRequest: true, $$patchWithoutSideEffects: true, $count: true, $orderby: 'LineNo' },
      });
    },

    // Asked for at once, the side effects share the PATCH's $batch.
    onPropertyChange(event) {
      const [row, order] = [event.getParameter('context'), this.getView().getBindingContext()];
      if (row !== order) row.requestSideEffects(LINE_EFFECTS);
      order.requestSideEffects(ORDER_EFFECTS);
    },

    async onEdit() {
      this.show(await this.action('Edit').setParameter('PreserveChanges', true).invoke(), 'dirty');
    },

    // One $batch, with a change set for each action.
    async onSave() {
      const model = this.getView().getModel();
      const [, , , active] = await Promise.all([
        model.submitBatch('$auto'),
        this.action('Prepare').invoke(),
        model.submitBatch('$auto'),
        this.action('Activate').invoke(),
      ]);
      this.show(active, 'saved');
    },

    action(name) {
      const order = this.getView().getBindingContext();
      const parameters = { $$inheritExpandSelect: true, $$patchWithoutSideEffects: true };
      return order.getModel().bindContext(`Sales.${name}(...)`, order, parameters);
    },

    show(order, status) {
      this.getView().setBindingContext(order);
      this.getView().getModel('page').setProperty('/status', status);
    },
  });
});
