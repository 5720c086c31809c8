<edmx:Edmx Version="4.0" xmlns:edmx="http://docs.oasis-open.org/odata/ns/edmx">
  <edmx:DataServices>
    <Schema Namespace="Test" xmlns="http://docs.oasis-open.org/odata/ns/edm">
      <EnumType Name="match"><Member Name="Self"/><Member Name="_x0020_"/><Member Name="None"/></EnumType>
      <ComplexType Name="Place"><Property Name="City" Type="Edm.String"/></ComplexType>
      <EntityType Name="Thing">
        <Key><PropertyRef Name="Id"/></Key>
        <Property Name="Id" Type="Edm.Int32" Nullable="false"/>
        <Property Name="type" Type="Test.match"/>
        <Property Name="self" Type="Edm.Boolean"/>
        <Property Name="Größe" Type="Edm.Int32"/>
        <Property Name="名前" Type="Edm.String"/>
        <Property Name="Name" Type="Edm.String"/>
        <Property Name="name" Type="Edm.String"/>
        <Property Name="_x_value" Type="Edm.Double"/>
        <Property Name="Home" Type="Test.Place"/>
        <NavigationProperty Name="Set" Type="Test.Thing"/>
      </EntityType>
      <EntityContainer Name="All"><EntitySet Name="Things" EntityType="Test.Thing"/></EntityContainer>
    </Schema>
  </edmx:DataServices>
</edmx:Edmx>
