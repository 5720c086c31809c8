<mvc:View controllerName="bench.controller.Draft" xmlns="sap.m" xmlns:core="sap.ui.core" xmlns:mvc="sap.ui.core.mvc">
  <Toolbar>
    <Button text="Edit" press=".onEdit"/>
    <Button text="Save" press=".onSave"/>
    <Text text="{page>/status}">
      <customData><core:CustomData key="status" value="{page>/status}" writeToDom="true"/></customData>
    </Text>
  </Toolbar>
  <core:Fragment fragmentName="bench.view.Order" type="XML"/>
</mvc:View>
