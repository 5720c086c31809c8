<?xml version="1.0" encoding="utf-8"?>
<edmx:Edmx Version="4.0" xmlns:edmx="http://docs.oasis-open.org/odata/ns/edmx">
  <edmx:DataServices>
    <Schema Namespace="Microsoft.NAV" xmlns="http://docs.oasis-open.org/odata/ns/edm">
      <EnumType Name="customerBlocked">
        <Member Name="_x0020_" Value="0"/>
        <Member Name="Ship" Value="1"/>
        <Member Name="Invoice" Value="2"/>
        <Member Name="All" Value="3"/>
      </EnumType>
      <EnumType Name="salesOrderStatus">
        <Member Name="Draft" Value="0"/>
        <Member Name="In_x0020_Review" Value="1"/>
        <Member Name="Open" Value="2"/>
      </EnumType>
      <EnumType Name="lineType">
        <Member Name="Comment" Value="0"/>
        <Member Name="Account" Value="1"/>
        <Member Name="Item" Value="2"/>
        <Member Name="Fixed_x0020_Asset" Value="3"/>
        <Member Name="Charge_x0020__x0028_Item_x0029_" Value="4"/>
      </EnumType>
      <EntityType Name="company">
        <Key><PropertyRef Name="id"/></Key>
        <Property Name="id" Type="Edm.Guid" Nullable="false"/>
        <Property Name="name" Type="Edm.String" MaxLength="30"/>
        <NavigationProperty Name="salesOrders" Type="Collection(Microsoft.NAV.salesOrder)" ContainsTarget="true"/>
        <NavigationProperty Name="customers" Type="Collection(Microsoft.NAV.customer)" ContainsTarget="true"/>
        <NavigationProperty Name="items" Type="Collection(Microsoft.NAV.item)" ContainsTarget="true"/>
        <NavigationProperty Name="itemCategories" Type="Collection(Microsoft.NAV.itemCategory)" ContainsTarget="true"/>
      </EntityType>
      <EntityType Name="salesOrder">
        <Key><PropertyRef Name="id"/></Key>
        <Property Name="id" Type="Edm.Guid" Nullable="false"/>
        <Property Name="number" Type="Edm.String" MaxLength="20"/>
        <Property Name="externalDocumentNumber" Type="Edm.String" MaxLength="35"/>
        <Property Name="orderDate" Type="Edm.Date"/>
        <Property Name="requestedDeliveryDate" Type="Edm.Date"/>
        <Property Name="customerId" Type="Edm.Guid"/>
        <Property Name="status" Type="Microsoft.NAV.salesOrderStatus"/>
        <Property Name="totalAmountExcludingTax" Type="Edm.Decimal" Scale="variable">
          <Annotation Term="Org.OData.Core.V1.Computed" Bool="true"/>
        </Property>
        <NavigationProperty Name="customer" Type="Microsoft.NAV.customer">
          <ReferentialConstraint Property="customerId" ReferencedProperty="id"/>
        </NavigationProperty>
        <NavigationProperty Name="salesOrderLines" Type="Collection(Microsoft.NAV.salesOrderLine)" ContainsTarget="true">
          <ReferentialConstraint Property="id" ReferencedProperty="documentId"/>
        </NavigationProperty>
      </EntityType>
      <EntityType Name="salesOrderLine">
        <Key><PropertyRef Name="id"/></Key>
        <Property Name="id" Type="Edm.Guid" Nullable="false"/>
        <Property Name="documentId" Type="Edm.Guid"/>
        <Property Name="sequence" Type="Edm.Int32"/>
        <Property Name="lineType" Type="Microsoft.NAV.lineType"/>
        <Property Name="itemId" Type="Edm.Guid"/>
        <Property Name="description" Type="Edm.String" MaxLength="100"/>
        <Property Name="quantity" Type="Edm.Decimal" DefaultValue="1" Scale="variable"/>
        <Property Name="unitPrice" Type="Edm.Decimal" Scale="variable"/>
        <Property Name="amountExcludingTax" Type="Edm.Decimal" Scale="variable">
          <Annotation Term="Org.OData.Core.V1.Computed" Bool="true"/>
        </Property>
        <Property Name="shipmentDate" Type="Edm.Date"/>
        <NavigationProperty Name="item" Type="Microsoft.NAV.item">
          <ReferentialConstraint Property="itemId" ReferencedProperty="id"/>
        </NavigationProperty>
      </EntityType>
      <EntityType Name="customer">
        <Key><PropertyRef Name="id"/></Key>
        <Property Name="id" Type="Edm.Guid" Nullable="false"/>
        <Property Name="number" Type="Edm.String" MaxLength="20"/>
        <Property Name="displayName" Type="Edm.String" MaxLength="100"/>
        <Property Name="email" Type="Edm.String" MaxLength="80"/>
        <Property Name="blocked" Type="Microsoft.NAV.customerBlocked"/>
      </EntityType>
      <EntityType Name="item">
        <Key><PropertyRef Name="id"/></Key>
        <Property Name="id" Type="Edm.Guid" Nullable="false"/>
        <Property Name="number" Type="Edm.String" MaxLength="20"/>
        <Property Name="displayName" Type="Edm.String" MaxLength="100"/>
        <Property Name="unitPrice" Type="Edm.Decimal" Scale="variable"/>
        <Property Name="itemCategoryId" Type="Edm.Guid"/>
        <NavigationProperty Name="itemCategory" Type="Microsoft.NAV.itemCategory" Partner="items">
          <ReferentialConstraint Property="itemCategoryId" ReferencedProperty="id"/>
        </NavigationProperty>
      </EntityType>
      <EntityType Name="itemCategory">
        <Key><PropertyRef Name="id"/></Key>
        <Property Name="id" Type="Edm.Guid" Nullable="false"/>
        <Property Name="code" Type="Edm.String" MaxLength="20"/>
        <Property Name="displayName" Type="Edm.String" MaxLength="100"/>
        <NavigationProperty Name="items" Type="Collection(Microsoft.NAV.item)" Partner="itemCategory"/>
      </EntityType>
      <Action Name="post" IsBound="true">
        <Parameter Name="bindingParameter" Type="Microsoft.NAV.salesOrder"/>
      </Action>
      <EntityContainer Name="NAV">
        <EntitySet Name="companies" EntityType="Microsoft.NAV.company">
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
        <EntitySet Name="salesOrders" EntityType="Microsoft.NAV.salesOrder">
          <NavigationPropertyBinding Path="customer" Target="customers"/>
          <NavigationPropertyBinding Path="salesOrderLines/item" Target="items"/>
        </EntitySet>
        <EntitySet Name="customers" EntityType="Microsoft.NAV.customer"/>
        <EntitySet Name="items" EntityType="Microsoft.NAV.item">
          <NavigationPropertyBinding Path="itemCategory" Target="itemCategories"/>
        </EntitySet>
        <EntitySet Name="itemCategories" EntityType="Microsoft.NAV.itemCategory">
          <NavigationPropertyBinding Path="items" Target="items"/>
        </EntitySet>
      </EntityContainer>
    </Schema>
  </edmx:DataServices>
</edmx:Edmx>
