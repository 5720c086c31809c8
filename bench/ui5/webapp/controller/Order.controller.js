sap.ui.define(['sap/ui/core/mvc/Controller'], (Controller) => {
  'use strict';

  return Controller.extend('bench.controller.Order', {
    onInit() {
      const query = new URLSearchParams(location.search);
      const events = { patchCompleted: () => this.readTotal() };
      this.getView().bindElement({ path: `/Orders(${query.get('order')})`, events });
      // With a request of its own, the table reads only the lines near those in view.
      const paged = { parameters: { $$ownRequest: true, $count: true, $orderby: 'LineNo' }, events };
      const whole = { parameters: { $orderby: 'LineNo' } };
      this.byId('lines').bindRows({ path: 'Lines', ...(query.has('whole') ? whole : paged) });
    },

    onRefresh() {
      this.getView().getElementBinding().refresh();
    },

    readTotal() {
      return this.getView().getBindingContext().requestSideEffects(['TotalAmount']);
    },
  });
});
