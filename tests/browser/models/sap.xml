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
  <Key><PropertyRef Name="Id"/><PropertyRef Name="IsActiveEntity"/></Key>
  <Property Name="Id" Type="Edm.Guid" Nullable="false"><Annotation Term="Common.Label" String="Id"/><Annotation Term="Core.Computed" Bool="true"/><Annotation Term="Common.Text" Path="DocumentNo"/></Property>
  <Property Name="DocumentNo" Type="Edm.String" Nullable="false" MaxLength="20"><Annotation Term="Common.Label" String="Order no."/><Annotation Term="Core.Computed" Bool="true"/><Annotation Term="Core.Immutable" Bool="true"/></Property>
  <Property Name="CustomerId" Type="Edm.Guid" Nullable="false"><Annotation Term="Common.Label" String="Customer"/><Annotation Term="Common.FieldControl" EnumMember="Common.FieldControlType/Mandatory"/></Property>
  <NavigationProperty Name="Customer" Type="Sales.Customer" Nullable="false"><ReferentialConstraint Property="CustomerId" ReferencedProperty="Id"/><Annotation Term="Common.Label" String="Customer"/><Annotation Term="Common.FieldControl" EnumMember="Common.FieldControlType/Mandatory"/></NavigationProperty>
  <Property Name="DocumentDate" Type="Edm.Date" Nullable="false"><Annotation Term="Common.Label" String="Document date"/><Annotation Term="Common.FieldControl" EnumMember="Common.FieldControlType/Mandatory"/></Property>
  <Property Name="PaymentDueDate" Type="Edm.Date" Nullable="false"><Annotation Term="Common.Label" String="Payment due"/><Annotation Term="Core.ComputedDefaultValue" Bool="true"/><Annotation Term="Common.FieldControl" Path="__FieldControl/PaymentDueDate"/></Property>
  <Property Name="RequiredDeliveryDate" Type="Edm.Date"><Annotation Term="Common.Label" String="Delivery date"/><Annotation Term="Common.FieldControl" Path="__FieldControl/RequiredDeliveryDate"/></Property>
  <Property Name="Notes" Type="Edm.String" MaxLength="2000"><Annotation Term="Common.Label" String="Notes"/><Annotation Term="UI.MultiLineText" Bool="true"/><Annotation Term="Common.FieldControl" Path="__FieldControl/Notes"/></Property>
  <Property Name="TotalAmount" Type="Edm.Decimal" Nullable="false" Precision="28" Scale="2"><Annotation Term="Common.Label" String="Total"/><Annotation Term="Core.Computed" Bool="true"/><Annotation Term="Measures.ISOCurrency" String="EUR"/></Property>
  <Property Name="ShippingCost" Type="Edm.Decimal" Nullable="false" Precision="28" Scale="2"><Annotation Term="Common.Label" String="Shipping"/><Annotation Term="Core.Computed" Bool="true"/><Annotation Term="Measures.ISOCurrency" String="EUR"/></Property>
  <NavigationProperty Name="Lines" Type="Collection(Sales.SalesOrderLine)" Partner="SalesOrder"><OnDelete Action="Cascade"/><Annotation Term="Common.Label" String="Lines"/></NavigationProperty>
  <NavigationProperty Name="Contact" Type="Sales.OrderContact" Nullable="false"><Annotation Term="Common.Label" String="Contact"/><Annotation Term="Core.Computed" Bool="true"/></NavigationProperty>
  <Property Name="IsActiveEntity" Type="Edm.Boolean" Nullable="false" DefaultValue="true"><Annotation Term="UI.Hidden" Bool="true"/><Annotation Term="Core.Computed" Bool="true"/></Property>
  <Property Name="HasActiveEntity" Type="Edm.Boolean" Nullable="false" DefaultValue="false"><Annotation Term="UI.Hidden" Bool="true"/><Annotation Term="Core.Computed" Bool="true"/></Property>
  <Property Name="HasDraftEntity" Type="Edm.Boolean" Nullable="false" DefaultValue="false"><Annotation Term="UI.Hidden" Bool="true"/><Annotation Term="Core.Computed" Bool="true"/></Property>
  <Property Name="__OperationControl" Type="Sales.OperationControl"><Annotation Term="UI.Hidden" Bool="true"/><Annotation Term="Core.Computed" Bool="true"/></Property>
  <Property Name="__FieldControl" Type="Sales.FieldControl"><Annotation Term="UI.Hidden" Bool="true"/><Annotation Term="Core.Computed" Bool="true"/></Property>
  <Property Name="SAP__Messages" Type="Collection(Sales.SAP__Message)" Nullable="false"><Annotation Term="UI.Hidden" Bool="true"/><Annotation Term="Core.Computed" Bool="true"/></Property>
  <NavigationProperty Name="SiblingEntity" Type="Sales.SalesOrder"/>
  <NavigationProperty Name="DraftAdministrativeData" Type="Sales.DraftAdministrativeData" ContainsTarget="true"><Annotation Term="UI.Hidden" Bool="true"/></NavigationProperty>
  <Annotation Term="Common.Label" String="Order"/><Annotation Term="Common.Messages" Path="SAP__Messages"/>
  <Annotation Term="Common.SideEffects" Qualifier="DocumentDate"><Record Type="Common.SideEffectsType">
    <PropertyValue Property="SourceProperties"><Collection><PropertyPath>DocumentDate</PropertyPath></Collection></PropertyValue>
    <PropertyValue Property="TargetProperties"><Collection><String>PaymentDueDate</String><String>RequiredDeliveryDate</String><String>Lines/RequiredDeliveryDate</String><String>SAP__Messages</String></Collection></PropertyValue>
  </Record></Annotation>
  <Annotation Term="Common.SideEffects" Qualifier="Customer"><Record Type="Common.SideEffectsType">
    <PropertyValue Property="SourceProperties"><Collection><PropertyPath>CustomerId</PropertyPath></Collection></PropertyValue>
    <PropertyValue Property="TargetProperties"><Collection><String>PaymentDueDate</String><String>SAP__Messages</String></Collection></PropertyValue>
    <PropertyValue Property="TargetEntities"><Collection><NavigationPropertyPath>Customer</NavigationPropertyPath></Collection></PropertyValue>
  </Record></Annotation>
  <Annotation Term="Common.SideEffects" Qualifier="Checked"><Record Type="Common.SideEffectsType">
    <PropertyValue Property="SourceProperties"><Collection><PropertyPath>PaymentDueDate</PropertyPath><PropertyPath>Notes</PropertyPath></Collection></PropertyValue>
    <PropertyValue Property="TargetProperties"><Collection><String>SAP__Messages</String></Collection></PropertyValue>
  </Record></Annotation>
  <Annotation Term="Common.SideEffects" Qualifier="Lines"><Record Type="Common.SideEffectsType">
    <PropertyValue Property="SourceEntities"><Collection><NavigationPropertyPath>Lines</NavigationPropertyPath></Collection></PropertyValue>
    <PropertyValue Property="TargetProperties"><Collection><String>TotalAmount</String><String>ShippingCost</String><String>SAP__Messages</String></Collection></PropertyValue>
  </Record></Annotation>
  <Annotation Term="Common.SideEffects" Qualifier="Contact"><Record Type="Common.SideEffectsType">
    <PropertyValue Property="SourceEntities"><Collection><NavigationPropertyPath>Contact</NavigationPropertyPath></Collection></PropertyValue>
    <PropertyValue Property="TargetProperties"><Collection><String>SAP__Messages</String></Collection></PropertyValue>
  </Record></Annotation>
</EntityType>
<EntityType Name="SalesOrderLine">
  <Key><PropertyRef Name="Id"/><PropertyRef Name="IsActiveEntity"/></Key>
  <Property Name="Id" Type="Edm.Guid" Nullable="false"><Annotation Term="Common.Label" String="Id"/><Annotation Term="Core.Computed" Bool="true"/><Annotation Term="Common.Text" Path="LineNo"/></Property>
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
  <Property Name="IsActiveEntity" Type="Edm.Boolean" Nullable="false" DefaultValue="true"><Annotation Term="UI.Hidden" Bool="true"/><Annotation Term="Core.Computed" Bool="true"/></Property>
  <Property Name="HasActiveEntity" Type="Edm.Boolean" Nullable="false" DefaultValue="false"><Annotation Term="UI.Hidden" Bool="true"/><Annotation Term="Core.Computed" Bool="true"/></Property>
  <Property Name="HasDraftEntity" Type="Edm.Boolean" Nullable="false" DefaultValue="false"><Annotation Term="UI.Hidden" Bool="true"/><Annotation Term="Core.Computed" Bool="true"/></Property>
  <NavigationProperty Name="SiblingEntity" Type="Sales.SalesOrderLine"/>
  <NavigationProperty Name="DraftAdministrativeData" Type="Sales.DraftAdministrativeData" ContainsTarget="true"><Annotation Term="UI.Hidden" Bool="true"/></NavigationProperty>
  <Annotation Term="Common.Label" String="Order line"/>
  <Annotation Term="Common.SideEffects" Qualifier="Product"><Record Type="Common.SideEffectsType">
    <PropertyValue Property="SourceProperties"><Collection><PropertyPath>ProductId</PropertyPath></Collection></PropertyValue>
    <PropertyValue Property="TargetProperties"><Collection><String>UnitPrice</String><String>Unit</String><String>BaseUnit</String><String>QuantityBase</String><String>LineAmount</String><String>Availability</String></Collection></PropertyValue>
    <PropertyValue Property="TargetEntities"><Collection><NavigationPropertyPath>Product</NavigationPropertyPath></Collection></PropertyValue>
  </Record></Annotation>
  <Annotation Term="Common.SideEffects" Qualifier="Amount"><Record Type="Common.SideEffectsType">
    <PropertyValue Property="SourceProperties"><Collection><PropertyPath>Quantity</PropertyPath><PropertyPath>UnitPrice</PropertyPath></Collection></PropertyValue>
    <PropertyValue Property="TargetProperties"><Collection><String>QuantityBase</String><String>LineAmount</String><String>Availability</String></Collection></PropertyValue>
  </Record></Annotation>
</EntityType>
<EntityType Name="OrderContact">
  <Key><PropertyRef Name="Id"/><PropertyRef Name="IsActiveEntity"/></Key>
  <Property Name="Id" Type="Edm.Guid" Nullable="false"><Annotation Term="Common.Label" String="Id"/><Annotation Term="Core.Computed" Bool="true"/><Annotation Term="Common.Text" Path="Name"/></Property>
  <Property Name="Name" Type="Edm.String" MaxLength="100"><Annotation Term="Common.Label" String="Name"/></Property>
  <Property Name="Email" Type="Edm.String" MaxLength="254"><Annotation Term="Common.Label" String="Email"/><Annotation Term="Communication.IsEmailAddress" Bool="true"/></Property>
  <Property Name="Phone" Type="Edm.String" MaxLength="40"><Annotation Term="Common.Label" String="Phone"/><Annotation Term="Communication.IsPhoneNumber" Bool="true"/></Property>
  <Property Name="IsActiveEntity" Type="Edm.Boolean" Nullable="false" DefaultValue="true"><Annotation Term="UI.Hidden" Bool="true"/><Annotation Term="Core.Computed" Bool="true"/></Property>
  <Property Name="HasActiveEntity" Type="Edm.Boolean" Nullable="false" DefaultValue="false"><Annotation Term="UI.Hidden" Bool="true"/><Annotation Term="Core.Computed" Bool="true"/></Property>
  <Property Name="HasDraftEntity" Type="Edm.Boolean" Nullable="false" DefaultValue="false"><Annotation Term="UI.Hidden" Bool="true"/><Annotation Term="Core.Computed" Bool="true"/></Property>
  <NavigationProperty Name="SiblingEntity" Type="Sales.OrderContact"/>
  <NavigationProperty Name="DraftAdministrativeData" Type="Sales.DraftAdministrativeData" ContainsTarget="true"><Annotation Term="UI.Hidden" Bool="true"/></NavigationProperty>
  <Annotation Term="Common.Label" String="Contact"/>
</EntityType>
<EntityType Name="Customer">
  <Key><PropertyRef Name="Id"/></Key>
  <Property Name="Id" Type="Edm.Guid" Nullable="false"><Annotation Term="Common.Label" String="Id"/><Annotation Term="Core.Computed" Bool="true"/><Annotation Term="Common.Text" Path="Name"/></Property>
  <Property Name="Name" Type="Edm.String" Nullable="false" MaxLength="100"><Annotation Term="Common.Label" String="Name"/><Annotation Term="Common.FieldControl" EnumMember="Common.FieldControlType/Mandatory"/></Property>
  <Property Name="Email" Type="Edm.String" MaxLength="254"><Annotation Term="Common.Label" String="Email"/><Annotation Term="Communication.IsEmailAddress" Bool="true"/></Property>
  <Property Name="CreditLimit" Type="Edm.Decimal" Nullable="false" Precision="28" Scale="2"><Annotation Term="Common.Label" String="Credit limit"/><Annotation Term="Common.FieldControl" EnumMember="Common.FieldControlType/Mandatory"/><Annotation Term="Measures.ISOCurrency" String="EUR"/></Property>
  <Property Name="PaymentDays" Type="Edm.Int32" Nullable="false"><Annotation Term="Common.Label" String="Payment days"/><Annotation Term="Common.FieldControl" EnumMember="Common.FieldControlType/Mandatory"/></Property>
  <Annotation Term="Common.Label" String="Customer"/>
</EntityType>
<EntityType Name="Product">
  <Key><PropertyRef Name="Id"/></Key>
  <Property Name="Id" Type="Edm.Guid" Nullable="false"><Annotation Term="Common.Label" String="Id"/><Annotation Term="Core.Computed" Bool="true"/><Annotation Term="Common.Text" Path="Name"/></Property>
  <Property Name="Code" Type="Edm.String" Nullable="false" MaxLength="32"><Annotation Term="Common.Label" String="Code"/><Annotation Term="Common.FieldControl" EnumMember="Common.FieldControlType/Mandatory"/></Property>
  <Property Name="Name" Type="Edm.String" Nullable="false" MaxLength="100"><Annotation Term="Common.Label" String="Name"/><Annotation Term="Common.FieldControl" EnumMember="Common.FieldControlType/Mandatory"/></Property>
  <Property Name="Price" Type="Edm.Decimal" Nullable="false" Precision="28" Scale="5"><Annotation Term="Common.Label" String="Price"/><Annotation Term="Common.FieldControl" EnumMember="Common.FieldControlType/Mandatory"/><Annotation Term="Measures.ISOCurrency" String="EUR"/></Property>
  <Property Name="Stock" Type="Edm.Decimal" Nullable="false" Precision="28" Scale="3"><Annotation Term="Common.Label" String="Stock"/><Annotation Term="Common.FieldControl" EnumMember="Common.FieldControlType/Mandatory"/></Property>
  <Property Name="Active" Type="Edm.Boolean" Nullable="false"><Annotation Term="Common.Label" String="Active"/><Annotation Term="Common.FieldControl" EnumMember="Common.FieldControlType/Mandatory"/></Property>
  <Property Name="Category" Type="Sales.Category" Nullable="false"><Annotation Term="Common.Label" String="Category"/><Annotation Term="Common.FieldControl" EnumMember="Common.FieldControlType/Mandatory"/></Property>
  <Annotation Term="Common.Label" String="Product"/>
</EntityType>
<EntityType Name="DraftAdministrativeData">
  <Key><PropertyRef Name="DraftUUID"/></Key>
  <Property Name="DraftUUID" Type="Edm.Guid" Nullable="false"/>
  <Property Name="CreationDateTime" Type="Edm.DateTimeOffset" Nullable="false"/>
  <Property Name="CreatedByUser" Type="Edm.String" Nullable="false"/>
  <Property Name="LastChangedByUser" Type="Edm.String" Nullable="false"/>
  <Property Name="InProcessByUser" Type="Edm.String" Nullable="false"/>
  <Property Name="InProcessByUserDescription" Type="Edm.String" Nullable="false"/>
  <Property Name="DraftIsCreatedByMe" Type="Edm.Boolean" Nullable="false"/>
  <Property Name="DraftIsProcessedByMe" Type="Edm.Boolean" Nullable="false"/>
</EntityType>
<ComplexType Name="OperationControl">
  <Property Name="Edit" Type="Edm.Boolean" Nullable="false"/>
  <Property Name="Release" Type="Edm.Boolean" Nullable="false"/>
</ComplexType>
<ComplexType Name="FieldControl">
  <Property Name="PaymentDueDate" Type="Edm.Byte" Nullable="false"/>
  <Property Name="RequiredDeliveryDate" Type="Edm.Byte" Nullable="false"/>
  <Property Name="Notes" Type="Edm.Byte" Nullable="false"/>
</ComplexType>
<ComplexType Name="SAP__Message">
  <Property Name="code" Type="Edm.String" Nullable="false"/>
  <Property Name="message" Type="Edm.String" Nullable="false"/>
  <Property Name="target" Type="Edm.String"/>
  <Property Name="additionalTargets" Type="Collection(Edm.String)" Nullable="false"/>
  <Property Name="transition" Type="Edm.Boolean" Nullable="false"/>
  <Property Name="numericSeverity" Type="Edm.Byte" Nullable="false"/>
  <Property Name="longtextUrl" Type="Edm.String"/>
</ComplexType>
<Action Name="Edit" IsBound="true" EntitySetPath="in">
  <Parameter Name="in" Type="Sales.SalesOrder" Nullable="false"/>
  <Parameter Name="PreserveChanges" Type="Edm.Boolean"></Parameter>
  <ReturnType Type="Sales.SalesOrder" Nullable="false"/>
  <Annotation Term="Common.Label" String="Edit"/><Annotation Term="Core.OperationAvailable" Path="in/__OperationControl/Edit"/>
</Action>
<Action Name="Prepare" IsBound="true" EntitySetPath="in">
  <Parameter Name="in" Type="Sales.SalesOrder" Nullable="false"/>
  <Parameter Name="SideEffectsQualifier" Type="Edm.String"></Parameter>
  <ReturnType Type="Sales.SalesOrder" Nullable="false"/>
  <Annotation Term="Common.Label" String="Prepare"/>
</Action>
<Action Name="Activate" IsBound="true" EntitySetPath="in">
  <Parameter Name="in" Type="Sales.SalesOrder" Nullable="false"/>
  <ReturnType Type="Sales.SalesOrder" Nullable="false"/>
  <Annotation Term="Common.Label" String="Activate"/>
</Action>
<Action Name="ApplyDiscount" IsBound="true" EntitySetPath="in">
  <Parameter Name="in" Type="Sales.SalesOrder" Nullable="false"/>
  <Parameter Name="Percent" Type="Edm.Decimal" Nullable="false" Precision="5" Scale="2"><Annotation Term="Common.Label" String="Percent"/></Parameter>
  <ReturnType Type="Sales.SalesOrder" Nullable="false"/>
  <Annotation Term="Common.Label" String="Apply discount"/>
  <Annotation Term="Common.SideEffects"><Record Type="Common.SideEffectsType">
    <PropertyValue Property="TargetProperties"><Collection><String>in/TotalAmount</String><String>in/SAP__Messages</String></Collection></PropertyValue>
    <PropertyValue Property="TargetEntities"><Collection><NavigationPropertyPath>in/Lines</NavigationPropertyPath></Collection></PropertyValue>
  </Record></Annotation>
</Action>
<Action Name="Release" IsBound="true" EntitySetPath="in">
  <Parameter Name="in" Type="Sales.SalesOrder" Nullable="false"/>
  <ReturnType Type="Sales.SalesOrder" Nullable="false"/>
  <Annotation Term="Common.Label" String="Release"/><Annotation Term="Core.OperationAvailable" Path="in/__OperationControl/Release"/><Annotation Term="Common.IsActionCritical" Bool="true"/>
  <Annotation Term="Common.SideEffects"><Record Type="Common.SideEffectsType">
    <PropertyValue Property="TargetProperties"><Collection><String>in/__OperationControl</String><String>in/__FieldControl</String></Collection></PropertyValue>
  </Record></Annotation>
</Action>
<Action Name="Duplicate" IsBound="true" EntitySetPath="in">
  <Parameter Name="in" Type="Sales.SalesOrderLine" Nullable="false"/>
  <ReturnType Type="Sales.SalesOrderLine" Nullable="false"/>
  <Annotation Term="Common.Label" String="Duplicate"/>
  <Annotation Term="Common.SideEffects"><Record Type="Common.SideEffectsType">
    <PropertyValue Property="TargetProperties"><Collection><String>in/SalesOrder/TotalAmount</String><String>in/SalesOrder/ShippingCost</String><String>in/SalesOrder/SAP__Messages</String></Collection></PropertyValue>
    <PropertyValue Property="TargetEntities"><Collection><NavigationPropertyPath>in/SalesOrder/Lines</NavigationPropertyPath></Collection></PropertyValue>
  </Record></Annotation>
</Action>

<EntityContainer Name="Container">
  <EntitySet Name="Orders" EntityType="Sales.SalesOrder">
    <NavigationPropertyBinding Path="Customer" Target="Customers"/>
    <NavigationPropertyBinding Path="Lines" Target="OrderLines"/>
    <NavigationPropertyBinding Path="Contact" Target="OrderContacts"/>
    <NavigationPropertyBinding Path="SiblingEntity" Target="Orders"/>
    <Annotation Term="Common.DraftRoot"><Record Type="Common.DraftRootType">
      <PropertyValue Property="EditAction" String="Sales.Edit"/>
      <PropertyValue Property="PreparationAction" String="Sales.Prepare"/>
      <PropertyValue Property="ActivationAction" String="Sales.Activate"/>
    </Record></Annotation>
  </EntitySet>
  <EntitySet Name="OrderLines" EntityType="Sales.SalesOrderLine">
    <NavigationPropertyBinding Path="SalesOrder" Target="Orders"/>
    <NavigationPropertyBinding Path="Product" Target="Products"/>
    <NavigationPropertyBinding Path="SiblingEntity" Target="OrderLines"/>
    <Annotation Term="Common.DraftNode"><Record Type="Common.DraftNodeType"/></Annotation>
  </EntitySet>
  <EntitySet Name="OrderContacts" EntityType="Sales.OrderContact">
    <NavigationPropertyBinding Path="SiblingEntity" Target="OrderContacts"/>
    <Annotation Term="Common.DraftNode"><Record Type="Common.DraftNodeType"/></Annotation>
  </EntitySet>
  <EntitySet Name="Customers" EntityType="Sales.Customer">
  </EntitySet>
  <EntitySet Name="Products" EntityType="Sales.Product">
  </EntitySet>
</EntityContainer>
</Schema>
</edmx:DataServices>
</edmx:Edmx>
