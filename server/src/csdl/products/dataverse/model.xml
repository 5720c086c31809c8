<?xml version="1.0" encoding="utf-8"?>
<edmx:Edmx Version="4.0" xmlns:edmx="http://docs.oasis-open.org/odata/ns/edmx">
  <edmx:DataServices>
    <Schema Namespace="Microsoft.Dynamics.CRM" Alias="mscrm" xmlns="http://docs.oasis-open.org/odata/ns/edm">
      <EntityType Name="crmbaseentity" Abstract="true"/>
      <EntityType Name="salesorder" BaseType="mscrm.crmbaseentity">
        <Key><PropertyRef Name="salesorderid"/></Key>
        <Property Name="salesorderid" Type="Edm.Guid"/>
        <Property Name="name" Type="Edm.String" MaxLength="300"/>
        <Property Name="description" Type="Edm.String" MaxLength="2000"/>
        <Property Name="requestdeliveryby" Type="Edm.Date"/>
        <Property Name="prioritycode" Type="Edm.Int32"/>
        <Property Name="statecode" Type="Edm.Int32" DefaultValue="0"/>
        <Property Name="totalamount" Type="Edm.Decimal" Scale="variable">
          <Annotation Term="Org.OData.Core.V1.Computed" Bool="true"/>
        </Property>
        <Property Name="_customerid_value" Type="Edm.Guid"/>
        <NavigationProperty Name="customerid_account" Type="mscrm.account" Nullable="false" Partner="order_customer_accounts">
          <ReferentialConstraint Property="_customerid_value" ReferencedProperty="accountid"/>
        </NavigationProperty>
        <NavigationProperty Name="customerid_contact" Type="mscrm.contact" Nullable="false" Partner="order_customer_contacts">
          <ReferentialConstraint Property="_customerid_value" ReferencedProperty="contactid"/>
        </NavigationProperty>
        <NavigationProperty Name="order_details" Type="Collection(mscrm.salesorderdetail)" Partner="salesorderid">
          <OnDelete Action="Cascade"/>
        </NavigationProperty>
      </EntityType>
      <EntityType Name="salesorderdetail" BaseType="mscrm.crmbaseentity">
        <Key><PropertyRef Name="salesorderdetailid"/></Key>
        <Property Name="salesorderdetailid" Type="Edm.Guid"/>
        <Property Name="description" Type="Edm.String" MaxLength="2000"/>
        <Property Name="quantity" Type="Edm.Decimal" Scale="variable"/>
        <Property Name="priceperunit" Type="Edm.Decimal" Scale="variable"/>
        <Property Name="extendedamount" Type="Edm.Decimal" Scale="variable">
          <Annotation Term="Org.OData.Core.V1.Computed" Bool="true"/>
        </Property>
        <Property Name="_salesorderid_value" Type="Edm.Guid"/>
        <Property Name="_productid_value" Type="Edm.Guid"/>
        <NavigationProperty Name="salesorderid" Type="mscrm.salesorder" Nullable="false" Partner="order_details">
          <ReferentialConstraint Property="_salesorderid_value" ReferencedProperty="salesorderid"/>
        </NavigationProperty>
        <NavigationProperty Name="productid" Type="mscrm.product" Nullable="false">
          <ReferentialConstraint Property="_productid_value" ReferencedProperty="productid"/>
        </NavigationProperty>
      </EntityType>
      <EntityType Name="account" BaseType="mscrm.crmbaseentity">
        <Key><PropertyRef Name="accountid"/></Key>
        <Property Name="accountid" Type="Edm.Guid"/>
        <Property Name="name" Type="Edm.String" MaxLength="160"/>
        <Property Name="accountnumber" Type="Edm.String" MaxLength="20"/>
        <Property Name="statecode" Type="Edm.Int32" DefaultValue="0"/>
        <Property Name="_new_mainproductid_value" Type="Edm.Guid"/>
        <NavigationProperty Name="new_MainProductId" Type="mscrm.product" Nullable="false">
          <ReferentialConstraint Property="_new_mainproductid_value" ReferencedProperty="productid"/>
        </NavigationProperty>
        <NavigationProperty Name="contact_customer_accounts" Type="Collection(mscrm.contact)" Partner="parentcustomerid_account"/>
        <NavigationProperty Name="order_customer_accounts" Type="Collection(mscrm.salesorder)" Partner="customerid_account"/>
        <NavigationProperty Name="account_products" Type="Collection(mscrm.product)" Partner="account_products"/>
      </EntityType>
      <EntityType Name="contact" BaseType="mscrm.crmbaseentity">
        <Key><PropertyRef Name="contactid"/></Key>
        <Property Name="contactid" Type="Edm.Guid"/>
        <Property Name="fullname" Type="Edm.String" MaxLength="160"/>
        <Property Name="emailaddress1" Type="Edm.String" MaxLength="100"/>
        <Property Name="_parentcustomerid_value" Type="Edm.Guid"/>
        <NavigationProperty Name="parentcustomerid_account" Type="mscrm.account" Nullable="false" Partner="contact_customer_accounts">
          <ReferentialConstraint Property="_parentcustomerid_value" ReferencedProperty="accountid"/>
        </NavigationProperty>
        <NavigationProperty Name="order_customer_contacts" Type="Collection(mscrm.salesorder)" Partner="customerid_contact"/>
      </EntityType>
      <EntityType Name="product" BaseType="mscrm.crmbaseentity">
        <Key><PropertyRef Name="productid"/></Key>
        <Property Name="productid" Type="Edm.Guid"/>
        <Property Name="name" Type="Edm.String" MaxLength="100"/>
        <Property Name="price" Type="Edm.Decimal" Scale="variable"/>
        <NavigationProperty Name="account_products" Type="Collection(mscrm.account)" Partner="account_products"/>
      </EntityType>
      <EntityContainer Name="System">
        <EntitySet Name="salesorders" EntityType="mscrm.salesorder">
          <NavigationPropertyBinding Path="customerid_account" Target="accounts"/>
          <NavigationPropertyBinding Path="customerid_contact" Target="contacts"/>
          <NavigationPropertyBinding Path="order_details" Target="salesorderdetails"/>
        </EntitySet>
        <EntitySet Name="salesorderdetails" EntityType="mscrm.salesorderdetail">
          <NavigationPropertyBinding Path="salesorderid" Target="salesorders"/>
          <NavigationPropertyBinding Path="productid" Target="products"/>
        </EntitySet>
        <EntitySet Name="accounts" EntityType="mscrm.account">
          <NavigationPropertyBinding Path="new_MainProductId" Target="products"/>
          <NavigationPropertyBinding Path="contact_customer_accounts" Target="contacts"/>
          <NavigationPropertyBinding Path="order_customer_accounts" Target="salesorders"/>
          <NavigationPropertyBinding Path="account_products" Target="products"/>
        </EntitySet>
        <EntitySet Name="contacts" EntityType="mscrm.contact">
          <NavigationPropertyBinding Path="parentcustomerid_account" Target="accounts"/>
          <NavigationPropertyBinding Path="order_customer_contacts" Target="salesorders"/>
        </EntitySet>
        <EntitySet Name="products" EntityType="mscrm.product">
          <NavigationPropertyBinding Path="account_products" Target="accounts"/>
        </EntitySet>
      </EntityContainer>
    </Schema>
  </edmx:DataServices>
</edmx:Edmx>
