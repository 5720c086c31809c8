<?xml version="1.0" encoding="utf-8"?>
<edmx:Edmx Version="4.0" xmlns:edmx="http://docs.oasis-open.org/odata/ns/edmx">
  <edmx:DataServices>
    <Schema Namespace="Erp" xmlns="http://docs.oasis-open.org/odata/ns/edm">
      <ComplexType Name="Amount"/>
      <ComplexType Name="Quantity"/>
      <EntityType Name="Entity">
        <Key><PropertyRef Name="Id"/></Key>
        <Property Name="Id" Type="Edm.Guid"/>
        <Property Name="DisplayText" Type="Edm.String"/>
      </EntityType>
      <EntityType Name="Order" BaseType="Erp.Entity">
        <Property Name="DocumentDate" Type="Edm.Date"/>
        <Property Name="Notes" Type="Edm.String"/>
        <NavigationProperty Name="Customer" Type="Erp.Customer"/>
        <NavigationProperty Name="Lines" Type="Collection(Erp.Line)" Partner="SalesOrder"/>
      </EntityType>
      <EntityType Name="Line" BaseType="Erp.Entity">
        <Property Name="Quantity" Type="Erp.Quantity"/>
        <Property Name="UnitPrice" Type="Erp.Amount"/>
        <Property Name="RequiredDeliveryDate" Type="Edm.Date"/>
        <Property Name="Notes" Type="Edm.String"/>
        <NavigationProperty Name="Product" Type="Erp.Product"/>
        <NavigationProperty Name="SalesOrder" Type="Erp.Order" Partner="Lines"/>
      </EntityType>
      <EntityType Name="Customer" BaseType="Erp.Entity"/>
      <EntityType Name="Product" BaseType="Erp.Entity"/>
      <EntityContainer Name="Sales">
        <EntitySet Name="Crm_Sales_SalesOrders" EntityType="Erp.Order"/>
        <EntitySet Name="Crm_Sales_SalesOrderLines" EntityType="Erp.Line"/>
        <EntitySet Name="Crm_Customers" EntityType="Erp.Customer"/>
        <EntitySet Name="General_Products_Products" EntityType="Erp.Product"/>
      </EntityContainer>
    </Schema>
  </edmx:DataServices>
</edmx:Edmx>
