<?xml version="1.0" encoding="UTF-8"?>
<AEAT xmlns="tag:atsc.org,2016:XMLSchemas/ATSC3/Delivery/AEAT/1.0/">
  <AEA aeaId="CAP-622EC7128038DD37" issuer="KZZZ" audience="public" aeaType="alert" priority="4" wakeup="true">
    <Header expires="2031-03-04T07:06:00-08:00">
      <EventCode type="SAME">EVI</EventCode>
      <EventDesc xml:lang="en-US">FICTITIOUS SAMPLE: Leave Example Valley now</EventDesc>
      <EventDesc xml:lang="es-US">MUESTRA FICTICIA: Salga ya del Valle Ejemplo</EventDesc>
      <Location type="FIPS">032999</Location>
      <Location type="polygon">30.1,-140.2 30.1,-140 30.3,-140 30.3,-140.2 30.1,-140.2</Location>
    </Header>
    <AEAText xml:lang="en-US">This is a fictitious sample. The Example Dam has failed, and water will reach the valley floor within 30 minutes.

Go to high ground. Do not drive through water.</AEAText>
    <AEAText xml:lang="es-US">Esta es una muestra ficticia. La presa Ejemplo ha cedido y el agua llegará al valle en 30 minutos.

Diríjase a un lugar alto. No conduzca por el agua.</AEAText>
    <LiveMedia bsid="47" serviceId="3"/>
  </AEA>
</AEAT>
