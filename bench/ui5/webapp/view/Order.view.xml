<mvc:View controllerName="bench.controller.Order" xmlns="sap.m" xmlns:core="sap.ui.core" xmlns:mvc="sap.ui.core.mvc">
  <Button text="Refresh" press=".onRefresh"/>
  <core:Fragment fragmentName="bench.view.Order" type="XML"/>
</mvc:View>
