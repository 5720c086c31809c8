<?xml version="1.0" encoding="utf-8"?>
<edmx:Edmx Version="4.0" xmlns:edmx="http://docs.oasis-open.org/odata/ns/edmx">
  <edmx:DataServices>
    <Schema Namespace="Shop" xmlns="http://docs.oasis-open.org/odata/ns/edm">
      <EnumType Name="Priority">
        <Member Name="Normal" Value="0"/>
        <Member Name="Rush" Value="1"/>
      </EnumType>
      <ComplexType Name="Address">
        <Property Name="Street" Type="Edm.String" MaxLength="100"/>
        <Property Name="City" Type="Edm.String" MaxLength="50"/>
      </ComplexType>
      <ComplexType Name="Place">
        <Property Name="Aisle" Type="Edm.String" Nullable="false" MaxLength="2"/>
        <Property Name="Level" Type="Edm.Int32" Nullable="false"/>
      </ComplexType>
      <EntityType Name="Order">
        <Key><PropertyRef Name="Id"/></Key>
        <Property Name="Id" Type="Edm.Int32" Nullable="false">
          <Annotation Term="Org.OData.Core.V1.Computed" Bool="true"/>
        </Property>
        <Property Name="Number" Type="Edm.String" Nullable="false" MaxLength="20"/>
        <Property Name="OrderDate" Type="Edm.Date"/>
        <Property Name="Priority" Type="Shop.Priority" Nullable="false"/>
        <Property Name="Notes" Type="Edm.String" MaxLength="200"/>
        <Property Name="CustomerId" Type="Edm.Int32"/>
        <Property Name="Total" Type="Edm.Decimal" Nullable="false" Precision="18" Scale="2">
          <Annotation Term="Org.OData.Core.V1.Computed" Bool="true"/>
        </Property>
        <NavigationProperty Name="Customer" Type="Shop.Customer" Partner="Orders">
          <ReferentialConstraint Property="CustomerId" ReferencedProperty="Id"/>
        </NavigationProperty>
        <NavigationProperty Name="Carrier" Type="Shop.Carrier"/>
        <NavigationProperty Name="Lines" Type="Collection(Shop.OrderLine)" Partner="Order">
          <OnDelete Action="Cascade"/>
        </NavigationProperty>
      </EntityType>
      <EntityType Name="OrderLine">
        <Key><PropertyRef Name="Id"/></Key>
        <Property Name="Id" Type="Edm.Int32" Nullable="false">
          <Annotation Term="Org.OData.Core.V1.Computed" Bool="true"/>
        </Property>
        <Property Name="OrderId" Type="Edm.Int32" Nullable="false"/>
        <Property Name="ProductId" Type="Edm.Int32"/>
        <Property Name="Quantity" Type="Edm.Int32" Nullable="false" DefaultValue="1"/>
        <Property Name="UnitPrice" Type="Edm.Decimal" Nullable="false" Precision="18" Scale="2"/>
        <Property Name="Amount" Type="Edm.Decimal" Nullable="false" Precision="18" Scale="2">
          <Annotation Term="Org.OData.Core.V1.Computed" Bool="true"/>
        </Property>
        <NavigationProperty Name="Order" Type="Shop.Order" Nullable="false" Partner="Lines">
          <ReferentialConstraint Property="OrderId" ReferencedProperty="Id"/>
        </NavigationProperty>
        <NavigationProperty Name="Product" Type="Shop.Product">
          <ReferentialConstraint Property="ProductId" ReferencedProperty="Id"/>
        </NavigationProperty>
      </EntityType>
      <EntityType Name="Customer">
        <Key><PropertyRef Name="Id"/></Key>
        <Property Name="Id" Type="Edm.Int32" Nullable="false">
          <Annotation Term="Org.OData.Core.V1.Computed" Bool="true"/>
        </Property>
        <Property Name="Name" Type="Edm.String" Nullable="false" MaxLength="100"/>
        <Property Name="Address" Type="Shop.Address"/>
        <Property Name="Tags" Type="Collection(Edm.String)"/>
        <NavigationProperty Name="Orders" Type="Collection(Shop.Order)" Partner="Customer"/>
      </EntityType>
      <EntityType Name="Product" Abstract="true">
        <Key><PropertyRef Name="Id"/></Key>
        <Property Name="Id" Type="Edm.Int32" Nullable="false">
          <Annotation Term="Org.OData.Core.V1.Computed" Bool="true"/>
        </Property>
        <Property Name="Name" Type="Edm.String" Nullable="false" MaxLength="100"/>
        <Property Name="Price" Type="Edm.Decimal" Nullable="false" Precision="18" Scale="2"/>
        <NavigationProperty Name="Supplier" Type="Shop.Supplier" Partner="Products"/>
      </EntityType>
      <EntityType Name="Goods" BaseType="Shop.Product">
        <Property Name="WeightKg" Type="Edm.Double" Nullable="false"/>
      </EntityType>
      <EntityType Name="Labour" BaseType="Shop.Product">
        <Property Name="Hours" Type="Edm.Int32" Nullable="false"/>
      </EntityType>
      <EntityType Name="Supplier">
        <Key><PropertyRef Name="Id"/></Key>
        <Property Name="Id" Type="Edm.Int32" Nullable="false">
          <Annotation Term="Org.OData.Core.V1.Computed" Bool="true"/>
        </Property>
        <Property Name="Name" Type="Edm.String" Nullable="false" MaxLength="100"/>
        <NavigationProperty Name="Products" Type="Collection(Shop.Product)" Partner="Supplier"/>
      </EntityType>
      <EntityType Name="Carrier">
        <Key><PropertyRef Name="Id"/></Key>
        <Property Name="Id" Type="Edm.Int32" Nullable="false">
          <Annotation Term="Org.OData.Core.V1.Computed" Bool="true"/>
        </Property>
        <Property Name="Name" Type="Edm.String" Nullable="false" MaxLength="100"/>
      </EntityType>
      <EntityType Name="Region">
        <Key><PropertyRef Name="Id"/></Key>
        <Property Name="Id" Type="Edm.Int32" Nullable="false">
          <Annotation Term="Org.OData.Core.V1.Computed" Bool="true"/>
        </Property>
        <Property Name="Name" Type="Edm.String" Nullable="false" MaxLength="100"/>
      </EntityType>
      <EntityType Name="Bin">
        <Key>
          <PropertyRef Name="Place/Aisle" Alias="Aisle"/>
          <PropertyRef Name="Place/Level" Alias="Level"/>
        </Key>
        <Property Name="Place" Type="Shop.Place" Nullable="false"/>
        <Property Name="Label" Type="Edm.String" MaxLength="50"/>
      </EntityType>
      <EntityContainer Name="Container">
        <EntitySet Name="Orders" EntityType="Shop.Order">
          <NavigationPropertyBinding Path="Customer" Target="Customers"/>
          <NavigationPropertyBinding Path="Carrier" Target="Carriers"/>
          <NavigationPropertyBinding Path="Lines" Target="OrderLines"/>
          <Annotation Term="Org.OData.Core.V1.OptimisticConcurrency"><Collection/></Annotation>
        </EntitySet>
        <EntitySet Name="OrderLines" EntityType="Shop.OrderLine">
          <NavigationPropertyBinding Path="Order" Target="Orders"/>
          <NavigationPropertyBinding Path="Product" Target="Products"/>
        </EntitySet>
        <EntitySet Name="Customers" EntityType="Shop.Customer">
          <NavigationPropertyBinding Path="Orders" Target="Orders"/>
        </EntitySet>
        <EntitySet Name="Products" EntityType="Shop.Product">
          <NavigationPropertyBinding Path="Supplier" Target="Suppliers"/>
        </EntitySet>
        <EntitySet Name="Suppliers" EntityType="Shop.Supplier">
          <NavigationPropertyBinding Path="Products" Target="Products"/>
        </EntitySet>
        <EntitySet Name="Carriers" EntityType="Shop.Carrier"/>
        <EntitySet Name="Regions" EntityType="Shop.Region"/>
        <EntitySet Name="Bins" EntityType="Shop.Bin"/>
      </EntityContainer>
    </Schema>
  </edmx:DataServices>
</edmx:Edmx>
