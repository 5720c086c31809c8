<core:FragmentDefinition
  xmlns="sap.m"
  xmlns:core="sap.ui.core"
  xmlns:form="sap.ui.layout.form"
  xmlns:rowmodes="sap.ui.table.rowmodes"
  xmlns:table="sap.ui.table"
  core:require="{Decimal: 'sap/ui/model/odata/type/Decimal'}"
>
  <form:SimpleForm editable="true" layout="ColumnLayout">
    <Label text="Order no."/>
    <Text text="{DocumentNo}">
      <customData><core:CustomData key="path" value="DocumentNo" writeToDom="true"/></customData>
    </Text>
    <Label text="Customer"/>
    <Text text="{Customer/Name}">
      <customData><core:CustomData key="path" value="Customer" writeToDom="true"/></customData>
    </Text>
    <Label text="Document date"/>
    <DatePicker value="{DocumentDate}">
      <customData><core:CustomData key="path" value="DocumentDate" writeToDom="true"/></customData>
    </DatePicker>
    <Label text="Notes"/>
    <TextArea value="{Notes}">
      <customData><core:CustomData key="path" value="Notes" writeToDom="true"/></customData>
    </TextArea>
    <Label text="Total"/>
    <Text text="€{path: 'TotalAmount', type: 'Decimal', constraints: {scale: 2}, formatOptions: {minFractionDigits: 2}}">
      <customData><core:CustomData key="path" value="TotalAmount" writeToDom="true"/></customData>
    </Text>
  </form:SimpleForm>
  <table:Table id="lines" selectionMode="None">
    <table:rowMode><rowmodes:Fixed rowCount="11"/></table:rowMode>
    <table:Column>
      <Label text="No."/>
      <table:template>
        <Text text="{LineNo}" wrapping="false">
          <customData><core:CustomData key="path" value="LineNo" writeToDom="true"/></customData>
        </Text>
      </table:template>
    </table:Column>
    <table:Column>
      <Label text="Product"/>
      <table:template>
        <Text text="{Product/Name}" wrapping="false">
          <customData><core:CustomData key="path" value="Product" writeToDom="true"/></customData>
        </Text>
      </table:template>
    </table:Column>
    <table:Column>
      <Label text="Quantity"/>
      <table:template>
        <Input value="{path: 'Quantity', type: 'Decimal', constraints: {scale: 3}, formatOptions: {minFractionDigits: 0}}">
          <customData><core:CustomData key="path" value="Quantity" writeToDom="true"/></customData>
        </Input>
      </table:template>
    </table:Column>
    <table:Column>
      <Label text="Unit"/>
      <table:template>
        <Text text="{Unit}" wrapping="false">
          <customData><core:CustomData key="path" value="Unit" writeToDom="true"/></customData>
        </Text>
      </table:template>
    </table:Column>
    <table:Column>
      <Label text="Base quantity"/>
      <table:template>
        <Text text="{path: 'QuantityBase', type: 'Decimal', constraints: {scale: 3}, formatOptions: {minFractionDigits: 0}}" wrapping="false">
          <customData><core:CustomData key="path" value="QuantityBase" writeToDom="true"/></customData>
        </Text>
      </table:template>
    </table:Column>
    <table:Column>
      <Label text="Unit price"/>
      <table:template>
        <Input value="{path: 'UnitPrice', type: 'Decimal', constraints: {scale: 5}, formatOptions: {minFractionDigits: 2}}">
          <customData><core:CustomData key="path" value="UnitPrice" writeToDom="true"/></customData>
        </Input>
      </table:template>
    </table:Column>
    <table:Column>
      <Label text="Amount"/>
      <table:template>
        <Text text="€{path: 'LineAmount', type: 'Decimal', constraints: {scale: 2}, formatOptions: {minFractionDigits: 2}}" wrapping="false">
          <customData><core:CustomData key="path" value="LineAmount" writeToDom="true"/></customData>
        </Text>
      </table:template>
    </table:Column>
    <table:Column>
      <Label text="Delivery date"/>
      <table:template>
        <DatePicker value="{RequiredDeliveryDate}">
          <customData><core:CustomData key="path" value="RequiredDeliveryDate" writeToDom="true"/></customData>
        </DatePicker>
      </table:template>
    </table:Column>
    <table:Column>
      <Label text="Notes"/>
      <table:template>
        <Input value="{Notes}">
          <customData><core:CustomData key="path" value="Notes" writeToDom="true"/></customData>
        </Input>
      </table:template>
    </table:Column>
    <table:Column>
      <Label text="Availability"/>
      <table:template>
        <Text text="{Availability}" wrapping="false">
          <customData><core:CustomData key="path" value="Availability" writeToDom="true"/></customData>
        </Text>
      </table:template>
    </table:Column>
  </table:Table>
</core:FragmentDefinition>
