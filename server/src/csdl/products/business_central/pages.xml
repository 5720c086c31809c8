<?xml version="1.0" encoding="utf-8"?>
<edmx:Edmx Version="4.0" xmlns:edmx="http://docs.oasis-open.org/odata/ns/edmx">
  <edmx:DataServices>
    <Schema Namespace="NAV" xmlns="http://docs.oasis-open.org/odata/ns/edm">
      <Term Name="AllowEdit" Type="Edm.Boolean"/>
      <Term Name="AllowEditOnCreate" Type="Edm.Boolean"/>
      <EntityType Name="Company">
        <Key><PropertyRef Name="Name"/></Key>
        <Property Name="Name" Type="Edm.String" Nullable="false" MaxLength="30">
          <Annotation Term="NAV.AllowEdit" Bool="false"/>
          <Annotation Term="NAV.AllowEditOnCreate" Bool="true"/>
        </Property>
        <NavigationProperty Name="SalesOrder" Type="Collection(NAV.SalesOrder)" ContainsTarget="true"/>
        <NavigationProperty Name="Customers" Type="Collection(NAV.Customers)" ContainsTarget="true"/>
        <NavigationProperty Name="Items" Type="Collection(NAV.Items)" ContainsTarget="true"/>
        <NavigationProperty Name="ItemCategories" Type="Collection(NAV.ItemCategories)" ContainsTarget="true"/>
      </EntityType>
      <EntityType Name="SalesOrder">
        <Key><PropertyRef Name="Document_Type"/><PropertyRef Name="No"/></Key>
        <Property Name="Document_Type" Type="Edm.String" Nullable="false" DefaultValue="Order">
          <Annotation Term="NAV.AllowEdit" Bool="false"/>
          <Annotation Term="NAV.AllowEditOnCreate" Bool="true"/>
        </Property>
        <Property Name="No" Type="Edm.String" Nullable="false" MaxLength="20">
          <Annotation Term="NAV.AllowEdit" Bool="false"/>
          <Annotation Term="NAV.AllowEditOnCreate" Bool="true"/>
        </Property>
        <Property Name="Sell_to_Customer_No" Type="Edm.String" MaxLength="20"/>
        <Property Name="External_Document_No" Type="Edm.String" MaxLength="35"/>
        <Property Name="Order_Date" Type="Edm.Date"/>
        <Property Name="Requested_Delivery_Date" Type="Edm.Date"/>
        <Property Name="Status" Type="Edm.String" DefaultValue="Open">
          <Annotation Term="NAV.AllowEdit" Bool="false"/>
        </Property>
        <Property Name="Total_Amount" Type="Edm.Decimal" Scale="variable">
          <Annotation Term="NAV.AllowEdit" Bool="false"/>
        </Property>
        <NavigationProperty Name="Sell_to_Customer_No_Link" Type="NAV.Customers">
          <ReferentialConstraint Property="Sell_to_Customer_No" ReferencedProperty="No"/>
        </NavigationProperty>
        <NavigationProperty Name="SalesOrderSalesLines" Type="Collection(NAV.SalesOrderSalesLines)" ContainsTarget="true">
          <ReferentialConstraint Property="Document_Type" ReferencedProperty="Document_Type"/>
          <ReferentialConstraint Property="No" ReferencedProperty="Document_No"/>
        </NavigationProperty>
      </EntityType>
      <EntityType Name="SalesOrderSalesLines">
        <Key><PropertyRef Name="Document_Type"/><PropertyRef Name="Document_No"/><PropertyRef Name="Line_No"/></Key>
        <Property Name="Document_Type" Type="Edm.String" Nullable="false">
          <Annotation Term="NAV.AllowEdit" Bool="false"/>
          <Annotation Term="NAV.AllowEditOnCreate" Bool="true"/>
        </Property>
        <Property Name="Document_No" Type="Edm.String" Nullable="false" MaxLength="20">
          <Annotation Term="NAV.AllowEdit" Bool="false"/>
          <Annotation Term="NAV.AllowEditOnCreate" Bool="true"/>
        </Property>
        <Property Name="Line_No" Type="Edm.Int32" Nullable="false">
          <Annotation Term="NAV.AllowEdit" Bool="false"/>
          <Annotation Term="NAV.AllowEditOnCreate" Bool="true"/>
        </Property>
        <Property Name="No" Type="Edm.String" MaxLength="20"/>
        <Property Name="Description" Type="Edm.String" MaxLength="100"/>
        <Property Name="Quantity" Type="Edm.Decimal" DefaultValue="1" Scale="variable"/>
        <Property Name="Unit_Price" Type="Edm.Decimal" Scale="variable"/>
        <Property Name="Line_Amount" Type="Edm.Decimal" Scale="variable">
          <Annotation Term="NAV.AllowEdit" Bool="false"/>
        </Property>
        <NavigationProperty Name="No_Link" Type="NAV.Items">
          <ReferentialConstraint Property="No" ReferencedProperty="No"/>
        </NavigationProperty>
      </EntityType>
      <EntityType Name="Customers">
        <Key><PropertyRef Name="No"/></Key>
        <Property Name="No" Type="Edm.String" Nullable="false" MaxLength="20">
          <Annotation Term="NAV.AllowEdit" Bool="false"/>
          <Annotation Term="NAV.AllowEditOnCreate" Bool="true"/>
        </Property>
        <Property Name="Name" Type="Edm.String" MaxLength="100"/>
        <Property Name="Blocked" Type="Edm.String"/>
        <Property Name="Balance_LCY" Type="Edm.Decimal" Scale="variable">
          <Annotation Term="NAV.AllowEdit" Bool="false"/>
        </Property>
      </EntityType>
      <EntityType Name="Items">
        <Key><PropertyRef Name="No"/></Key>
        <Property Name="No" Type="Edm.String" Nullable="false" MaxLength="20">
          <Annotation Term="NAV.AllowEdit" Bool="false"/>
          <Annotation Term="NAV.AllowEditOnCreate" Bool="true"/>
        </Property>
        <Property Name="Description" Type="Edm.String" MaxLength="100"/>
        <Property Name="Unit_Price" Type="Edm.Decimal" Scale="variable"/>
        <Property Name="Item_Category_Code" Type="Edm.String" MaxLength="20"/>
        <NavigationProperty Name="Item_Category_Code_Link" Type="NAV.ItemCategories" Partner="Category_Items">
          <ReferentialConstraint Property="Item_Category_Code" ReferencedProperty="Code"/>
        </NavigationProperty>
      </EntityType>
      <EntityType Name="ItemCategories">
        <Key><PropertyRef Name="Code"/></Key>
        <Property Name="Code" Type="Edm.String" Nullable="false" MaxLength="20">
          <Annotation Term="NAV.AllowEdit" Bool="false"/>
          <Annotation Term="NAV.AllowEditOnCreate" Bool="true"/>
        </Property>
        <Property Name="Description" Type="Edm.String" MaxLength="100"/>
        <NavigationProperty Name="Category_Items" Type="Collection(NAV.Items)" Partner="Item_Category_Code_Link"/>
      </EntityType>
      <Action Name="Release" IsBound="true">
        <Parameter Name="bindingParameter" Type="NAV.SalesOrder"/>
      </Action>
      <EntityContainer Name="NAV">
        <EntitySet Name="Company" EntityType="NAV.Company">
          <Annotation Term="Org.OData.Capabilities.V1.InsertRestrictions">
            <Record><PropertyValue Property="Insertable" Bool="false"/></Record>
          </Annotation>
          <Annotation Term="Org.OData.Capabilities.V1.UpdateRestrictions">
            <Record><PropertyValue Property="Updatable" Bool="false"/></Record>
          </Annotation>
          <Annotation Term="Org.OData.Capabilities.V1.DeleteRestrictions">
            <Record><PropertyValue Property="Deletable" Bool="false"/></Record>
          </Annotation>
        </EntitySet>
        <EntitySet Name="SalesOrder" EntityType="NAV.SalesOrder">
          <NavigationPropertyBinding Path="Sell_to_Customer_No_Link" Target="Customers"/>
          <NavigationPropertyBinding Path="SalesOrderSalesLines/No_Link" Target="Items"/>
        </EntitySet>
        <EntitySet Name="Customers" EntityType="NAV.Customers"/>
        <EntitySet Name="Items" EntityType="NAV.Items">
          <NavigationPropertyBinding Path="Item_Category_Code_Link" Target="ItemCategories"/>
        </EntitySet>
        <EntitySet Name="ItemCategories" EntityType="NAV.ItemCategories">
          <NavigationPropertyBinding Path="Category_Items" Target="Items"/>
        </EntitySet>
      </EntityContainer>
    </Schema>
  </edmx:DataServices>
</edmx:Edmx>
