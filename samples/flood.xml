<?xml version="1.0" encoding="UTF-8"?>
<alert xmlns="urn:oasis:names:tc:emergency:cap:1.2">
  <identifier>sample-flood-1</identifier>
  <sender>alerts@example.org</sender>
  <sent>2031-03-04T05:06:00-08:00</sent>
  <status>Actual</status>
  <msgType>Alert</msgType>
  <scope>Public</scope>
  <code>IPAWSv1.0</code>
  <note>A fictitious sample. Never transmit it.</note>
  <info>
    <language>en-US</language>
    <category>Safety</category>
    <event>Evacuation Immediate</event>
    <responseType>Evacuate</responseType>
    <urgency>Immediate</urgency>
    <severity>Extreme</severity>
    <certainty>Observed</certainty>
    <eventCode><valueName>SAME</valueName><value>EVI</value></eventCode>
    <expires>2031-03-04T07:06:00-08:00</expires>
    <senderName>Example County Emergency Management</senderName>
    <headline>FICTITIOUS SAMPLE: Leave Example Valley now</headline>
    <description>This is a fictitious sample. The Example Dam has failed, and water will reach the valley floor within 30 minutes.</description>
    <instruction>Go to high ground. Do not drive through water.</instruction>
    <web>https://example.org/flood</web>
    <parameter><valueName>EAS-ORG</valueName><value>CIV</value></parameter>
    <parameter><valueName>WEAHandling</valueName><value>Imminent Threat</value></parameter>
    <parameter><valueName>CMAMtext</valueName><value>FICTITIOUS SAMPLE: Dam failed. Leave Example Valley now.</value></parameter>
    <parameter><valueName>CMAMlongtext</valueName><value>FICTITIOUS SAMPLE: The Example Dam has failed. Leave Example Valley now and go to high ground. Do not drive through water.</value></parameter>
    <area>
      <areaDesc>Example Valley</areaDesc>
      <polygon>30.1,-140.2 30.1,-140 30.3,-140 30.3,-140.2 30.1,-140.2</polygon>
      <geocode><valueName>SAME</valueName><value>032999</value></geocode>
    </area>
  </info>
  <info>
    <language>es-US</language>
    <category>Safety</category>
    <event>Evacuación inmediata</event>
    <responseType>Evacuate</responseType>
    <urgency>Immediate</urgency>
    <severity>Extreme</severity>
    <certainty>Observed</certainty>
    <eventCode><valueName>SAME</valueName><value>EVI</value></eventCode>
    <expires>2031-03-04T07:06:00-08:00</expires>
    <senderName>Gestión de Emergencias del Condado de Ejemplo</senderName>
    <headline>MUESTRA FICTICIA: Salga ya del Valle Ejemplo</headline>
    <description>Esta es una muestra ficticia. La presa Ejemplo ha cedido y el agua llegará al valle en 30 minutos.</description>
    <instruction>Diríjase a un lugar alto. No conduzca por el agua.</instruction>
    <parameter><valueName>EAS-ORG</valueName><value>CIV</value></parameter>
    <parameter><valueName>WEAHandling</valueName><value>Imminent Threat</value></parameter>
    <parameter><valueName>CMAMtext</valueName><value>MUESTRA FICTICIA: La presa cedió. Salga ya del Valle Ejemplo.</value></parameter>
    <area>
      <areaDesc>Valle Ejemplo</areaDesc>
      <polygon>30.1,-140.2 30.1,-140 30.3,-140 30.3,-140.2 30.1,-140.2</polygon>
      <geocode><valueName>SAME</valueName><value>032999</value></geocode>
    </area>
  </info>
</alert>
