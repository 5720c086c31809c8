<!-- The reference server's orders, as they might once have been. -->
<edmx:Edmx Version="4.0" xmlns:edmx="http://docs.oasis-open.org/odata/ns/edmx">
  <edmx:DataServices>
    <Schema Namespace="Old" xmlns="http://docs.oasis-open.org/odata/ns/edm">
      <EntityType Name="Order">
        <Key><PropertyRef Name="Id"/></Key>
        <Property Name="Id" Type="Edm.Guid" Nullable="false"/>
        <Property Name="DocumentNo" Type="Edm.String"/>
        <Property Name="DocumentDate" Type="Edm.Date"/>
        <Property Name="PaymentDueDate" Type="Edm.Date"/>
        <Property Name="RequiredDeliveryDate" Type="Edm.Date"/>
        <Property Name="Notes" Type="Edm.Int32"/>
        <Property Name="Weight" Type="Edm.Decimal"/>
      </EntityType>
      <EntityType Name="SalesOrder">
        <Key><PropertyRef Name="Guid"/></Key>
        <Property Name="Guid" Type="Edm.Guid" Nullable="false"/>
        <Property Name="DocumentNo" Type="Edm.String"/>
      </EntityType>
      <EntityContainer Name="All">
        <EntitySet Name="Orders" EntityType="Old.Order"/>
        <EntitySet Name="SalesOrder" EntityType="Old.SalesOrder"/>
      </EntityContainer>
    </Schema>
  </edmx:DataServices>
</edmx:Edmx>
