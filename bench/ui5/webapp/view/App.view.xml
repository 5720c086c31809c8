<mvc:View controllerName="bench.controller.App" xmlns="sap.m" xmlns:mvc="sap.ui.core.mvc">
  <Toolbar>
    <Button text="Open" press=".onOpen"/>
    <Button text="Leave" press=".onLeave"/>
  </Toolbar>
  <VBox id="outlet"/>
</mvc:View>
