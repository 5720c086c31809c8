<?xml version="1.0" encoding="utf-8"?>
<edmx:Edmx Version="4.0" xmlns:edmx="http://docs.oasis-open.org/odata/ns/edmx">
<edmx:Reference Uri="https://oasis-tcs.github.io/odata-vocabularies/vocabularies/Org.OData.Core.V1.xml"><edmx:Include Namespace="Org.OData.Core.V1" Alias="Core"/></edmx:Reference>
<edmx:Reference Uri="https://oasis-tcs.github.io/odata-vocabularies/vocabularies/Org.OData.Measures.V1.xml"><edmx:Include Namespace="Org.OData.Measures.V1" Alias="Measures"/></edmx:Reference>
<edmx:Reference Uri="https://oasis-tcs.github.io/odata-vocabularies/vocabularies/Org.OData.Capabilities.V1.xml"><edmx:Include Namespace="Org.OData.Capabilities.V1" Alias="Capabilities"/></edmx:Reference>
<edmx:Reference Uri="https://oasis-tcs.github.io/odata-vocabularies/vocabularies/Org.OData.Repeatability.V1.xml"><edmx:Include Namespace="Org.OData.Repeatability.V1" Alias="Repeatability"/></edmx:Reference>
<edmx:Reference Uri="https://sap.github.io/odata-vocabularies/vocabularies/Common.xml"><edmx:Include Namespace="com.sap.vocabularies.Common.v1" Alias="Common"/></edmx:Reference>
<edmx:Reference Uri="https://sap.github.io/odata-vocabularies/vocabularies/UI.xml"><edmx:Include Namespace="com.sap.vocabularies.UI.v1" Alias="UI"/></edmx:Reference>
<edmx:Reference Uri="https://sap.github.io/odata-vocabularies/vocabularies/Communication.xml"><edmx:Include Namespace="com.sap.vocabularies.Communication.v1" Alias="Communication"/></edmx:Reference>
<edmx:DataServices>
<Schema Namespace="Sales" xmlns="http://docs.oasis-open.org/odata/ns/edm">
<EnumType Name="Category"><Member Name="Plumbing" Value="0"/><Member Name="Fasteners" Value="1"/><Member Name="Electrical" Value="2"/><Member Name="Tools" Value="3"/><Member Name="Supplies" Value="4"/></EnumType>
<EntityType Name="SalesOrder">
  <Key><PropertyRef Name="Id"/></Key>
  <Property Name="Id" Type="Edm.Guid" Nullable="false"><Annotation Term="Common.Label" String="Id"/><Annotation Term="Common.Text" Path="DocumentNo"/></Property>
  <Property Name="DocumentNo" Type="Edm.String" Nullable="false" MaxLength="20"><Annotation Term="Common.Label" String="Order no."/><Annotation Term="Core.Computed" Bool="true"/><Annotation Term="Core.Immutable" Bool="true"/></Property>
  <Property Name="CustomerId" Type="Edm.Guid" Nullable="false"><Annotation Term="Common.Label" String="Customer"/><Annotation Term="Common.FieldControl" EnumMember="Common.FieldControlType/Mandatory"/></Property>
  <NavigationProperty Name="Customer" Type="Sales.Customer" Nullable="false"><ReferentialConstraint Property="CustomerId" ReferencedProperty="Id"/><Annotation Term="Common.Label" String="Customer"/><Annotation Term="Common.FieldControl" EnumMember="Common.FieldControlType/Mandatory"/></NavigationProperty>
  <Property Name="DocumentDate" Type="Edm.Date" Nullable="false"><Annotation Term="Common.Label" String="Document date"/><Annotation Term="Common.FieldControl" EnumMember="Common.FieldControlType/Mandatory"/></Property>
  <Property Name="PaymentDueDate" Type="Edm.Date" Nullable="false"><Annotation Term="Common.Label" String="Payment due"/><Annotation Term="Core.ComputedDefaultValue" Bool="true"/></Property>
  <Property Name="RequiredDeliveryDate" Type="Edm.Date"><Annotation Term="Common.Label" String="Delivery date"/></Property>
  <Property Name="Notes" Type="Edm.String" MaxLength="2000"><Annotation Term="Common.Label" String="Notes"/><Annotation Term="UI.MultiLineText" Bool="true"/></Property>
  <Property Name="TotalAmount" Type="Edm.Decimal" Nullable="false" Precision="28" Scale="2"><Annotation Term="Common.Label" String="Total"/><Annotation Term="Core.Computed" Bool="true"/><Annotation Term="Measures.ISOCurrency" String="EUR"/></Property>
  <Property Name="ShippingCost" Type="Edm.Decimal" Nullable="false" Precision="28" Scale="2"><Annotation Term="Common.Label" String="Shipping"/><Annotation Term="Core.Computed" Bool="true"/><Annotation Term="Measures.ISOCurrency" String="EUR"/></Property>
  <NavigationProperty Name="Lines" Type="Collection(Sales.SalesOrderLine)" Partner="SalesOrder"><OnDelete Action="Cascade"/><Annotation Term="Common.Label" String="Lines"/></NavigationProperty>
  <NavigationProperty Name="Contact" Type="Sales.OrderContact" Nullable="false"><Annotation Term="Common.Label" String="Contact"/><Annotation Term="Core.Computed" Bool="true"/></NavigationProperty>
  <Annotation Term="Common.Label" String="Order"/>
</EntityType>
<EntityType Name="SalesOrderLine">
  <Key><PropertyRef Name="Id"/></Key>
  <Property Name="Id" Type="Edm.Guid" Nullable="false"><Annotation Term="Common.Label" String="Id"/><Annotation Term="Common.Text" Path="LineNo"/></Property>
  <Property Name="SalesOrderId" Type="Edm.Guid" Nullable="false"><Annotation Term="Common.Label" String="Order"/><Annotation Term="Core.Immutable" Bool="true"/></Property>
  <NavigationProperty Name="SalesOrder" Type="Sales.SalesOrder" Partner="Lines" Nullable="false"><ReferentialConstraint Property="SalesOrderId" ReferencedProperty="Id"/><Annotation Term="Common.Label" String="Order"/><Annotation Term="Core.Immutable" Bool="true"/></NavigationProperty>
  <Property Name="LineNo" Type="Edm.Int32" Nullable="false"><Annotation Term="Common.Label" String="No."/><Annotation Term="Core.ComputedDefaultValue" Bool="true"/></Property>
  <Property Name="ProductId" Type="Edm.Guid"><Annotation Term="Common.Label" String="Product"/></Property>
  <NavigationProperty Name="Product" Type="Sales.Product"><ReferentialConstraint Property="ProductId" ReferencedProperty="Id"/><Annotation Term="Common.Label" String="Product"/></NavigationProperty>
  <Property Name="Quantity" Type="Edm.Decimal" Nullable="false" Precision="28" Scale="3"><Annotation Term="Common.Label" String="Quantity"/><Annotation Term="Common.FieldControl" EnumMember="Common.FieldControlType/Mandatory"/><Annotation Term="Measures.Unit" Path="Unit"/></Property>
  <Property Name="QuantityBase" Type="Edm.Decimal" Nullable="false" Precision="28" Scale="3"><Annotation Term="Common.Label" String="Base quantity"/><Annotation Term="Core.Computed" Bool="true"/><Annotation Term="Measures.Unit" Path="BaseUnit"/></Property>
  <Property Name="UnitPrice" Type="Edm.Decimal" Nullable="false" Precision="28" Scale="5"><Annotation Term="Common.Label" String="Unit price"/><Annotation Term="Core.ComputedDefaultValue" Bool="true"/><Annotation Term="Measures.ISOCurrency" String="EUR"/></Property>
  <Property Name="LineAmount" Type="Edm.Decimal" Nullable="false" Precision="28" Scale="2"><Annotation Term="Common.Label" String="Amount"/><Annotation Term="Core.Computed" Bool="true"/><Annotation Term="Measures.ISOCurrency" String="EUR"/></Property>
  <Property Name="RequiredDeliveryDate" Type="Edm.Date"><Annotation Term="Common.Label" String="Delivery date"/></Property>
  <Property Name="Notes" Type="Edm.String" MaxLength="200"><Annotation Term="Common.Label" String="Notes"/></Property>
  <Property Name="Availability" Type="Edm.String" MaxLength="100"><Annotation Term="Common.Label" String="Availability"/><Annotation Term="Core.Computed" Bool="true"/></Property>
  <Property Name="Unit" Type="Edm.String" Nullable="false" MaxLength="16"><Annotation Term="Common.Label" String="Unit"/><Annotation Term="Core.Computed" Bool="true"/></Property>
  <Property Name="BaseUnit" Type="Edm.String" Nullable="false" MaxLength="16"><Annotation Term="Common.Label" String="Base unit"/><Annotation Term="Core.Computed" Bool="true"/></Property>
  <Annotation Term="Common.Label" String="Order line"/>
</EntityType>
<EntityType Name="OrderContact">
  <Key><PropertyRef Name="Id"/></Key>
  <Property Name="Id" Type="Edm.Guid" Nullable="false"><Annotation Term="Common.Label" String="Id"/><Annotation Term="Common.Text" Path="Name"/></Property>
  <Property Name="Name" Type="Edm.String" MaxLength="100"><Annotation Term="Common.Label" String="Name"/></Property>
  <Property Name="Email" Type="Edm.String" MaxLength="254"><Annotation Term="Common.Label" String="Email"/><Annotation Term="Communication.IsEmailAddress" Bool="true"/></Property>
  <Property Name="Phone" Type="Edm.String" MaxLength="40"><Annotation Term="Common.Label" String="Phone"/><Annotation Term="Communication.IsPhoneNumber" Bool="true"/></Property>
  <Annotation Term="Common.Label" String="Contact"/>
</EntityType>
<EntityType Name="Customer">
  <Key><PropertyRef Name="Id"/></Key>
  <Property Name="Id" Type="Edm.Guid" Nullable="false"><Annotation Term="Common.Label" String="Id"/><Annotation Term="Common.Text" Path="Name"/></Property>
  <Property Name="Name" Type="Edm.String" Nullable="false" MaxLength="100"><Annotation Term="Common.Label" String="Name"/><Annotation Term="Common.FieldControl" EnumMember="Common.FieldControlType/Mandatory"/></Property>
  <Property Name="Email" Type="Edm.String" MaxLength="254"><Annotation Term="Common.Label" String="Email"/><Annotation Term="Communication.IsEmailAddress" Bool="true"/></Property>
  <Property Name="CreditLimit" Type="Edm.Decimal" Nullable="false" Precision="28" Scale="2"><Annotation Term="Common.Label" String="Credit limit"/><Annotation Term="Common.FieldControl" EnumMember="Common.FieldControlType/Mandatory"/><Annotation Term="Measures.ISOCurrency" String="EUR"/></Property>
  <Property Name="PaymentDays" Type="Edm.Int32" Nullable="false"><Annotation Term="Common.Label" String="Payment days"/><Annotation Term="Common.FieldControl" EnumMember="Common.FieldControlType/Mandatory"/></Property>
  <Annotation Term="Common.Label" String="Customer"/>
</EntityType>
<EntityType Name="Product">
  <Key><PropertyRef Name="Id"/></Key>
  <Property Name="Id" Type="Edm.Guid" Nullable="false"><Annotation Term="Common.Label" String="Id"/><Annotation Term="Common.Text" Path="Name"/></Property>
  <Property Name="Code" Type="Edm.String" Nullable="false" MaxLength="32"><Annotation Term="Common.Label" String="Code"/><Annotation Term="Common.FieldControl" EnumMember="Common.FieldControlType/Mandatory"/></Property>
  <Property Name="Name" Type="Edm.String" Nullable="false" MaxLength="100"><Annotation Term="Common.Label" String="Name"/><Annotation Term="Common.FieldControl" EnumMember="Common.FieldControlType/Mandatory"/></Property>
  <Property Name="Price" Type="Edm.Decimal" Nullable="false" Precision="28" Scale="5"><Annotation Term="Common.Label" String="Price"/><Annotation Term="Common.FieldControl" EnumMember="Common.FieldControlType/Mandatory"/><Annotation Term="Measures.ISOCurrency" String="EUR"/></Property>
  <Property Name="Stock" Type="Edm.Decimal" Nullable="false" Precision="28" Scale="3"><Annotation Term="Common.Label" String="Stock"/><Annotation Term="Common.FieldControl" EnumMember="Common.FieldControlType/Mandatory"/></Property>
  <Property Name="Active" Type="Edm.Boolean" Nullable="false"><Annotation Term="Common.Label" String="Active"/><Annotation Term="Common.FieldControl" EnumMember="Common.FieldControlType/Mandatory"/></Property>
  <Property Name="Category" Type="Sales.Category" Nullable="false"><Annotation Term="Common.Label" String="Category"/><Annotation Term="Common.FieldControl" EnumMember="Common.FieldControlType/Mandatory"/></Property>
  <NavigationProperty Name="OrderLines" Type="Collection(Sales.SalesOrderLine)" Partner="Product"><Annotation Term="Common.Label" String="Order lines"/></NavigationProperty>
  <Annotation Term="Common.Label" String="Product"/>
</EntityType>
<ComplexType Name="OrderRecord">
  <Property Name="Id" Type="Edm.Guid" Nullable="false"/><Property Name="OrderId" Type="Edm.Guid" Nullable="false"/><Property Name="Kind" Type="Edm.String" Nullable="false"/>
</ComplexType>
<Function Name="OrderRecords">
  <Parameter Name="OrderId" Type="Edm.Guid" Nullable="false"/><ReturnType Type="Collection(Sales.OrderRecord)" Nullable="false"/>
</Function>
<Action Name="TakePayment">
  <Parameter Name="OrderId" Type="Edm.Guid" Nullable="false"/><Parameter Name="Id" Type="Edm.Guid" Nullable="false"/><Parameter Name="Decline" Type="Edm.Boolean"/>
  <ReturnType Type="Sales.OrderRecord" Nullable="false"/>
</Action>
<Action Name="RefundPayment">
  <Parameter Name="OrderId" Type="Edm.Guid" Nullable="false"/><Parameter Name="Id" Type="Edm.Guid" Nullable="false"/><Parameter Name="Decline" Type="Edm.Boolean"/>
  <ReturnType Type="Sales.OrderRecord" Nullable="false"/>
</Action>
<Action Name="NotifyCustomer">
  <Parameter Name="OrderId" Type="Edm.Guid" Nullable="false"/><Parameter Name="Id" Type="Edm.Guid" Nullable="false"/><Parameter Name="Decline" Type="Edm.Boolean"/>
  <ReturnType Type="Sales.OrderRecord" Nullable="false"/>
</Action>
<Action Name="IssueInvoice">
  <Parameter Name="OrderId" Type="Edm.Guid" Nullable="false"/><Parameter Name="Id" Type="Edm.Guid" Nullable="false"/><Parameter Name="Decline" Type="Edm.Boolean"/>
  <ReturnType Type="Sales.OrderRecord" Nullable="false"/>
</Action>
<Action Name="CreditInvoice">
  <Parameter Name="OrderId" Type="Edm.Guid" Nullable="false"/><Parameter Name="Id" Type="Edm.Guid" Nullable="false"/><Parameter Name="Decline" Type="Edm.Boolean"/>
  <ReturnType Type="Sales.OrderRecord" Nullable="false"/>
</Action>
<Action Name="ShipOrder">
  <Parameter Name="OrderId" Type="Edm.Guid" Nullable="false"/><Parameter Name="Id" Type="Edm.Guid" Nullable="false"/><Parameter Name="Decline" Type="Edm.Boolean"/>
  <ReturnType Type="Sales.OrderRecord" Nullable="false"/>
</Action>
<EntityContainer Name="Container">
  <EntitySet Name="Orders" EntityType="Sales.SalesOrder"><NavigationPropertyBinding Path="Customer" Target="Customers"/><NavigationPropertyBinding Path="Lines" Target="OrderLines"/><NavigationPropertyBinding Path="Contact" Target="OrderContacts"/></EntitySet>
  <EntitySet Name="OrderLines" EntityType="Sales.SalesOrderLine"><NavigationPropertyBinding Path="SalesOrder" Target="Orders"/><NavigationPropertyBinding Path="Product" Target="Products"/></EntitySet>
  <EntitySet Name="OrderContacts" EntityType="Sales.OrderContact"></EntitySet>
  <EntitySet Name="Customers" EntityType="Sales.Customer"></EntitySet>
  <EntitySet Name="Products" EntityType="Sales.Product"><NavigationPropertyBinding Path="OrderLines" Target="OrderLines"/></EntitySet>
  <FunctionImport Name="OrderRecords" Function="Sales.OrderRecords"/>
  <ActionImport Name="TakePayment" Action="Sales.TakePayment"/>
  <ActionImport Name="RefundPayment" Action="Sales.RefundPayment"/>
  <ActionImport Name="NotifyCustomer" Action="Sales.NotifyCustomer"/>
  <ActionImport Name="IssueInvoice" Action="Sales.IssueInvoice"/>
  <ActionImport Name="CreditInvoice" Action="Sales.CreditInvoice"/>
  <ActionImport Name="ShipOrder" Action="Sales.ShipOrder"/>
  <Annotation Term="Capabilities.BatchSupport"><Record>
    <PropertyValue Property="Supported" Bool="true"/>
    <PropertyValue Property="ContinueOnErrorSupported" Bool="true"/>
    <PropertyValue Property="SupportedFormats"><Collection><String>multipart/mixed</String><String>application/json</String></Collection></PropertyValue>
  </Record></Annotation>
</EntityContainer>
</Schema>
</edmx:DataServices>
</edmx:Edmx>
