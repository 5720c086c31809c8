sap.ui.define(
  [
    'sap/ui/core/UIComponent',
    'sap/ui/model/odata/v4/ODataModel',
    // UI5 asks for these at run time. Naming them puts them in the bundle and saves round trips.
    'sap/ui/core/ComponentSupport',
    'sap/ui/core/date/Gregorian',
    'sap/ui/layout/form/ColumnLayout',
    'sap/ui/model/odata/type/Date',
    'sap/ui/model/odata/type/Decimal',
    'sap/ui/model/odata/type/Int32',
    'sap/ui/model/odata/type/String',
  ],
  (UIComponent, ODataModel) => {
    'use strict';

    return UIComponent.extend('bench.Component', {
      metadata: { manifest: 'json', interfaces: ['sap.ui.core.IAsyncContentCreation'] },

      init() {
        UIComponent.prototype.init.call(this);
        const query = new URLSearchParams(location.search);
        this.setModel(
          new ODataModel({
            serviceUrl: query.get('service'),
            autoExpandSelect: true,
            earlyRequests: true,
            groupId: query.has('draft') ? '$auto' : '$direct',
            operationMode: 'Server',
          }),
        );
      },
    });
  },
);
